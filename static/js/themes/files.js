/** A setup's theme for each tool, as `perceptdocs theme` writes it. */

import { Design } from "./design.js";
import { ggplot2 } from "./ggplot2.js";
import { mplstyle } from "./matplotlib.js";
import { plotly } from "./plotly.js";
import { powerpoint } from "./powerpoint.js";
import { vegaLite } from "./vega.js";
import { css, tokens } from "./web.js";

/** @typedef {import("../perceptdocs.js").Json} Json */

export const patterns = await (await fetch(new URL("./patterns.json", import.meta.url))).json();

/** @type {(document: object) => string} */
const json = (document) => `${JSON.stringify(document, null, 2)}\n`;

/** @type {(bundle: Json, setup: import("../perceptdocs.js").Setup) => {design: Design, files: Json}} Text, or a Blob. */
export function themeFiles(bundle, setup) {
  const design = new Design(bundle, setup);
  // The pattern is a slide, so any other canvas gives way to one that fills the display.
  const slide = setup.canvas === "slide" ? design : new Design(bundle, { ...setup, canvas: "slide", width: undefined });
  const files = {
    "vega-lite": json(vegaLite(design)),
    matplotlib: mplstyle(design),
    ggplot2: ggplot2(design, patterns.ggplot2),
    plotly: json(plotly(design)),
    css: css(design),
    tokens: json(tokens(design)),
    powerpoint: powerpoint(slide, patterns.deck),
  };
  return { design, files };
}
