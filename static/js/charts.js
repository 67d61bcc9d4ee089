/** Wakes each prebuilt chart with Vega once it is scrolled into view. */

import { atPath } from "./format.js";
import { showSize } from "./sizes.js";

class LiveChart {
  /** @param {HTMLElement} figure */
  constructor(figure) {
    this.figure = figure;
    this.canvas = figure.querySelector(".canvas");
    this.follows = JSON.parse(figure.dataset.follows);
    this.values = {};
    this.drawing = Promise.resolve();
    figure.querySelector("fieldset")?.removeAttribute("disabled");
    figure.addEventListener("input", ({ target }) => {
      this.set({ [target.name]: Number.isNaN(Number(target.value)) ? target.value : Number(target.value) });
      this.wake();
    });
  }

  /** @param {Record<string, unknown>} values */
  set(values) {
    Object.assign(this.values, values);
    for (const slider of this.figure.querySelectorAll("input[type=range]")) {
      slider.value = values[slider.name] ?? slider.value;
      const isSize = "size" in slider.dataset && this.limits;
      slider.ariaValueText = isSize ? showSize(Number(slider.value), "near", "text", this.limits) : slider.value;
      slider.labels[0].querySelector("b").textContent = slider.ariaValueText;
    }
    if (this.awake) this.draw();
  }

  wake() {
    if (this.awake) return;
    this.awake = true;
    // Also fires once at the start, which makes the first drawing.
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  /** Draws the latest values once, however many changes came in meanwhile. */
  draw() {
    if (this.waiting) return;
    this.waiting = true;
    this.drawing = this.drawing.then(() => this.embed()).catch((error) => console.error(error));
  }

  /** A fresh view each time: Vega does not fit a chart again when its labels change size. */
  async embed() {
    try {
      this.spec ??= await (
        await fetch(new URL(`../charts/${this.figure.dataset.chart}.vl.json`, import.meta.url))
      ).json();
      await import("./vega.js");
    } finally {
      this.waiting = false;
    }
    const width = Number(getComputedStyle(this.canvas).getPropertyValue("--width"));
    const params = this.spec.params.map(({ name, value }) => ({
      name,
      value: name in this.values ? this.values[name] : value,
    }));
    const wanted = JSON.stringify([width, params]);
    if (wanted === this.drawn) return;
    const holder = document.createElement("div");
    const embedded = await window.vegaEmbed(
      holder,
      { ...this.spec, width, params },
      { actions: false, renderer: "svg" },
    );
    this.embedded?.finalize();
    this.holder?.remove();
    Object.assign(this, { embedded, holder, drawn: wanted });
    holder.className = "live";
    holder.ariaHidden = "true"; // the canvas carries the description
    this.canvas.append(holder);
    this.canvas.classList.add("awake");
  }
}

/**
 * Vega waits for a sign of life, or for a setup that the prebuilt drawings do not show.
 * @type {() => (state: import("./setup-query.js").State) => void} Returns the function that passes on a new setup.
 */
export function startCharts() {
  const charts = [...document.querySelectorAll("[data-chart]")].map((figure) => new LiveChart(figure));
  let engage;
  new Promise((resolve) => (engage = resolve)).then(() => {
    for (const chart of charts) {
      new IntersectionObserver((entries) => entries.at(-1).isIntersecting && chart.wake()).observe(chart.canvas);
    }
  });
  for (const sign of ["scroll", "pointermove", "pointerdown", "keydown"])
    addEventListener(sign, engage, { once: true });
  return ({ isDefault, limits }) => {
    if (scrollY > 0 || !isDefault) engage();
    for (const chart of charts) {
      chart.limits = limits;
      chart.set(Object.fromEntries(Object.entries(chart.follows).map(([name, path]) => [name, atPath(limits, path)])));
    }
  };
}
