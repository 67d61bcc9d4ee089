/** Rewrites the page's numbers and colours for the reader's setup. */

import { atPath, show } from "./format.js";
import { lineVisibility } from "./perceptdocs.js";
import { pageLimits, showSize } from "./sizes.js";

/** @type {(bundle: object, setup: import("./perceptdocs.js").Setup) => object} Drops a canvas that does not fit. */
function limitsIn(bundle, setup) {
  try {
    return pageLimits(bundle, setup);
  } catch (error) {
    // A few millimetres on a phone are under a pixel in a hall.
    if (!(error instanceof RangeError)) throw error;
    return { ...pageLimits(bundle, { ...setup, canvas: undefined, width: undefined }), canvas: null };
  }
}

/** @type {(state: import("./setup-query.js").State) => void} */
export function updatePage(state) {
  const { bundle, setup } = state;
  const scoped = new Map([[null, state.limits]]);

  /** @type {(element: Element) => object} A table row may fix the display, and a widget the background. */
  function limitsAt(element) {
    const scope = element.closest("[data-display], [data-background]");
    if (!scoped.has(scope)) {
      const { display, background } = scope.dataset;
      scoped.set(scope, {
        ...state.limits,
        ...limitsIn(bundle, display ? { ...setup, display, distance_cm: undefined } : { ...setup, background }),
      });
    }
    return scoped.get(scope);
  }

  /** @type {(element: Element, path: string) => any} A limit, or null if it is only a near miss. */
  function advised(element, path) {
    const found = limitsAt(element);
    const missed = found.unmet.flatMap((key) => bundle.unmet[key].limits);
    return missed.some((start) => `${path}.`.startsWith(`${start}.`)) ? null : (atPath(found, path) ?? null);
  }

  /** @type {(selector: string, change: (element: HTMLElement, data: DOMStringMap) => void) => void} */
  function each(selector, change) {
    for (const element of document.querySelectorAll(selector)) change(element, element.dataset);
  }

  /** @type {(element: HTMLElement, data: DOMStringMap) => string} A fixed size may stand in place of a path. */
  function liveText(element, { live, form }) {
    const [path, style, times] = live.split(" ");
    if (style === "distance") return state.distance;
    const found = Number(path) || advised(element, path);
    const value = times && found !== null ? found * times : found;
    if (!form || value === null) return show(value, style);
    return limitsAt(element).canvas ? showSize(value, style, form, limitsAt(element)) : show(null);
  }

  each("[data-live]", (element, data) => {
    const text = liveText(element, data);
    if (element.textContent !== text) element.textContent = text;
  });
  each("[data-line]", (element, { line }) => {
    const [color, width, background] = line.split(" ");
    element.textContent = show(lineVisibility(bundle, { ...setup, background }, color, Number(width)), "down");
  });
  each("[data-paint]", (element, { paint }) => (element.style.background = advised(element, paint) ?? "none"));
  each("[data-if]", (element, data) => (element.hidden = advised(element, data.if) === null));
  each("[data-unmet]", (element, { unmet }) => (element.hidden = !limitsAt(element).unmet.includes(unmet)));
  each("[data-variables]", (element, { variables }) => {
    for (const [name, path] of Object.entries(JSON.parse(variables))) {
      element.style.setProperty(`--${name}`, atPath(limitsAt(element), path));
    }
  });
  each(
    "[data-extrapolated]",
    (element, data) => (element.hidden = !limitsAt(element).extrapolated.includes(data.extrapolated)),
  );
  each("[data-when-shrunk]", (element) => (element.hidden = state.limits.drawn_scale === 1));
  each("tr[data-display]", (row, { display }) => row.classList.toggle("current", display === setup.display));
}
