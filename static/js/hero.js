/** The home page's chart, drawn and simulated again as the reader moves distance and age. */

import { _private, limits, reach } from "./perceptdocs.js";
import { pageLimits, showSize } from "./sizes.js";

/** @typedef {import("./perceptdocs.js").Json} Json */

/** @type {(usual: Json, limits: Json) => Json} Our style, as in perceptdocs/figures/charts/hero.py. */
const advised = (usual, { text, line, grid, series }) => ({
  font: Math.max(usual.font, text.font_css_px),
  line: Math.max(usual.line, line.width_css_px),
  grid: grid.width_css_px,
  grid_color: grid.color,
  colors: series.colors.slice(0, 3),
});

// A draft this wide needs half the work, and is shown first.
const DRAFT_PX = 448;

/** @type {(spec: Json, style: Json, width: number) => Promise<ImageData>} */
async function drawn(spec, style, width) {
  const params = Object.entries(style).map(([name, value]) => ({ name, value }));
  const chart = await window.vegaEmbed(document.createElement("div"), { ...spec, params }, { actions: false });
  const height = (width * spec.height) / spec.width;
  const canvas = await chart.view.toCanvas(width / spec.width);
  chart.finalize();
  const context = new OffscreenCanvas(width, height).getContext("2d");
  context.drawImage(canvas, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}

/** @type {(element: HTMLElement, bundle: Json) => () => void} */
export function start(element, bundle) {
  const controls = element.querySelector("fieldset");
  const { distance, age } = controls.elements;
  const usual = JSON.parse(element.dataset.usual);
  const display = bundle.displays.find((row) => row.id === element.dataset.screen);
  const setup = () => ({ display: display.id, distance_cm: 100 * distance.value, age: Number(age.value) });
  let loading;

  /** @type {() => Promise<[Json, Worker[]]>} Loads the spec and workers, once the reader reaches for a slider. */
  function load() {
    loading ??= Promise.all([
      fetch(new URL("../charts/hero.vl.json", import.meta.url)).then((response) => response.json()),
      [0, 1].map(() => new Worker(new URL("./vision-worker.js", import.meta.url), { type: "module" })),
      import("./vega.js"),
    ]);
    return loading;
  }

  /** @type {() => void} */
  function describe() {
    const found = pageLimits(bundle, { ...setup(), canvas: "slide" });
    const { font, line } = advised(usual, found);
    const points = (cssPx) => showSize(cssPx, "up", "text", found);
    const words = {
      distance: `${distance.value}\u00a0m`,
      age: age.value,
      font: points(font),
      line: points(line),
      verdict: _private.shareWords(bundle, reach(bundle, setup(), usual.font).easily),
    };
    for (const gap of element.querySelectorAll("[data-says]")) gap.textContent = words[gap.dataset.says];
    distance.ariaValueText = `${distance.value} metres`;
  }

  /** @type {(wanted: Json, isDraft: boolean) => Promise<void>} */
  async function simulate(wanted, isDraft) {
    const [spec, workers] = await load();
    const found = limits(bundle, wanted);
    const both = [usual, advised(usual, found)].map(async (style, index) => {
      const canvas = element.querySelectorAll("canvas")[index];
      const image = await drawn(spec, style, isDraft ? DRAFT_PX : canvas.width);
      const pxPerDeg = (found.viewing.css_px_per_deg * image.width) / spec.width;
      const { data } = await new Promise((onmessage, onerror) => {
        Object.assign(workers[index], { onmessage, onerror });
        workers[index].postMessage({ bundle, image, pxPerDeg, age: wanted.age, display, onlySeen: true });
      });
      canvas.getContext("2d").drawImage(await createImageBitmap(data.image), 0, 0, canvas.width, canvas.height);
    });
    await Promise.all(both);
  }

  /** @type {() => Promise<void>} Draws the latest setup, however many came in meanwhile. */
  async function draw() {
    element.classList.add("stale");
    if (element.ariaBusy) return;
    element.ariaBusy = "true";
    try {
      let [drafted, finished] = ["", ""];
      while (finished !== JSON.stringify(setup())) {
        const wanted = JSON.stringify(setup());
        await simulate(setup(), drafted !== wanted);
        [drafted, finished] = [wanted, drafted === wanted ? wanted : ""];
        element.classList.remove("stale");
      }
    } catch (error) {
      element.querySelector("[role=status]").textContent = "The pictures could not be drawn again.";
      throw error;
    } finally {
      element.ariaBusy = null;
    }
  }

  for (const sign of ["pointerenter", "focusin"]) controls.addEventListener(sign, load, { once: true });
  controls.addEventListener("input", () => {
    describe();
    draw();
  });
  controls.disabled = false;
  return () => {};
}
