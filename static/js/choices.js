/** Links to likely setups. They keep the readers' age, and show which of them is chosen. */

import { parse } from "./setup-query.js";

/** @type {(element: HTMLElement) => (state: import("./setup-query.js").State) => void} */
export function start(element) {
  const about = ({ setup, limits }) =>
    JSON.stringify([setup.display, limits.viewing.distance_cm, setup.canvas, setup.width, setup.grayscale]);
  return (state) => {
    for (const link of element.children) {
      const query = new URLSearchParams(link.search);
      if (state.setup.age) query.set("age", state.setup.age);
      else query.delete("age");
      link.search = query;
      link.ariaCurrent = about(parse(state.bundle, query)) === about(state) ? "true" : null;
    }
  };
}
