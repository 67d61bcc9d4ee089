/** The theme picker: a chart in the theme for the reader's setup, and its file for each tool. */

import { linkFiles } from "./downloads.js";
import { patterns, themeFiles } from "./files.js";

/** @type {(element: HTMLElement) => (state: import("../setup-query.js").State) => void} */
export function start(element) {
  const controls = element.querySelector("fieldset");
  const picture = element.querySelector(".theme-sample img");
  let state;
  let latest;

  /** @type {(theme: string) => Promise<void>} */
  async function draw(theme) {
    latest = theme;
    await import("../vega.js");
    const spec = { ...patterns.sample, ...JSON.parse(theme) };
    const chart = await window.vegaEmbed(document.createElement("div"), spec, { actions: false });
    const svg = await chart.view.toSVG();
    chart.finalize();
    if (theme === latest) picture.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  }

  /** @type {() => void} */
  function update() {
    const background = controls.elements.background.value;
    const { design, files } = themeFiles(state.bundle, { ...state.setup, background });
    linkFiles(element, files);
    for (const code of element.querySelectorAll("[data-theme-text]")) code.textContent = files[code.dataset.themeText];
    element.querySelector("[role=status]").textContent = design.unmet.join(" ");
    const isPrebuilt = state.isDefault && background === controls.elements.background.defaultValue;
    if (latest || !isPrebuilt) draw(files["vega-lite"]);
  }

  controls.addEventListener("input", update);
  controls.addEventListener("click", ({ target }) => {
    if (!target.matches("button")) return;
    controls.elements.background.value = target.value;
    update();
  });
  controls.disabled = false;
  return (changed) => {
    state = changed;
    update();
  };
}
