/** Shows the limits for a background colour that the reader picks. */

import { updatePage } from "./live.js";

/** @type {(element: HTMLElement) => (state: import("./setup-query.js").State) => void} */
export function start(element) {
  let current;
  element.querySelector("fieldset").disabled = false;
  element.addEventListener("input", ({ target }) => {
    element.dataset.background = target.value;
    updatePage(current);
  });
  return (state) => (current = state);
}
