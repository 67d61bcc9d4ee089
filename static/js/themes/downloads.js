/** Points the links to ready themes at files made for the reader's setup. */

import { themeFiles } from "./files.js";

/** @type {(element: HTMLElement, files: Record<string, string | Blob>) => void} */
export function linkFiles(element, files) {
  for (const link of element.querySelectorAll("[data-theme-file]")) {
    URL.revokeObjectURL(link.href);
    link.href = URL.createObjectURL(new Blob([files[link.dataset.themeFile]], { type: "application/octet-stream" }));
  }
}

/** @type {(element: HTMLElement) => (state: import("../setup-query.js").State) => void} */
export const start =
  (element) =>
  ({ bundle, setup }) =>
    linkFiles(element, themeFiles(bundle, setup).files);
