/**
 * What a setup's limits mean for a whole chart. This folder mirrors perceptdocs/rules/themes/, which gives the reasons,
 * and a test holds the two to the same files.
 */

import { near, show, up } from "../format.js";
import { _private, limits } from "../perceptdocs.js";
import { POINTS_PER_CSS_PX } from "../sizes.js";

/** @typedef {import("../perceptdocs.js").Json} Json */
/** @typedef {import("../perceptdocs.js").Setup} Setup */

const { Viewing, chartWidths, noticeableLab, parseColor, seenLab, seriesCandidates, toHex, wcagRatio } = _private;
export const CSS_PX_PER_INCH = 96;

/** @type {(number: number, digits?: number) => number} Rounds as Python does: a half goes to the even side. */
export function round(number, digits = 0) {
  const [, last, rest] = new RegExp(`(\\d)\\.?(\\d{${40 - digits}})$`).exec(number.toFixed(40));
  const isEvenHalf = /^50*$/.test(rest) && last % 2 === 0;
  return Number((isEvenHalf ? number - 0.25 / 10 ** digits : number).toFixed(digits));
}

/** @type {(keys: string[], value: unknown) => Json} */
export const each = (keys, value) => Object.fromEntries(keys.map((key) => [key, value]));

export const { mapValues } = _private;

/** @type {(id: string) => string} */
export const fileStem = (id) =>
  id
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/^-|-$/g, "")
    .slice(0, 60) || "display";

/** @type {(viewing: Viewing, colors: string[], lineCssPx: number) => string[]} Adds spares, each far from the rest. */
function padded(viewing, colors, lineCssPx) {
  const { spare_levels: levels, tool_colors: count } = viewing.bundle.design.themes;
  const cube = levels.flatMap((r) => levels.flatMap((g) => levels.map((b) => toHex([r, g, b]))));
  const spares = viewing.display.gray_only ? seriesCandidates(viewing) : cube;
  const least = viewing.values["grid-strength"].wcag_graphics_ratio;
  const shown = spares.filter((hex) => wcagRatio(hex, toHex(viewing.background)) >= least);
  const paints = [...colors, ...(shown.length ? shown : spares)];
  const steps = noticeableLab(viewing, { kind: "line", sizeDeg: lineCssPx / viewing.cssPxPerDeg });
  const labs = ["normal", "protan", "deutan"].map((vision) =>
    paints.map((hex) => seenLab(viewing, parseColor(hex), vision)),
  );
  const apart = (i, j) =>
    Math.min(...labs.map((lab) => Math.hypot(...steps.map((step, k) => (lab[i][k] - lab[j][k]) / step))));
  const chosen = [...colors.keys()];
  while (chosen.length < count) {
    const gaps = paints.map((_, i) => Math.min(...chosen.map((j) => apart(i, j))));
    chosen.push(gaps.indexOf(Math.max(...gaps)));
  }
  return chosen.map((i) => paints[i]);
}

/** @type {(viewing: Viewing, setup: Setup) => Json} */
function canvasFor(viewing, setup) {
  const { unit, drawn, cssPx } = chartWidths(viewing, setup) ?? { unit: "px", drawn: null, cssPx: null };
  const perCssPx = drawn ? drawn / cssPx : 1;
  const worded = (length) => {
    const [, number, own] = /^([\d.e+-]+) ?(.*)$/.exec(length);
    return `${round(Number(number), 2)}${own === "%" ? "" : " "}${own || "px"}`;
  };
  const isSlide = setup.canvas === "slide";
  const name = isSlide ? "a slide" : setup.canvas ? `a chart drawn ${worded(setup.canvas)} wide` : "a chart";
  const shown = setup.width ? worded(setup.width) : isSlide && "100%";
  const how = !shown ? "at its own size" : shown.endsWith("%") ? `at ${shown} of the width` : `${shown} wide`;
  const about = drawn ? `; ${name}, ${viewing.display.paper ? "printed" : "shown"} ${how}` : "";
  return {
    unit,
    width: drawn,
    shownCssPx: cssPx,
    perCssPx,
    scale: perCssPx / (unit === "pt" ? POINTS_PER_CSS_PX : 1),
    about,
  };
}

export class Design {
  /** @param {Json} bundle @param {Setup} setup */
  constructor(bundle, setup) {
    this.style = bundle.design.themes;
    const { dashes, slide_aspect: slideAspect, figure_aspect: aspect, text_ink_share: inkShare } = this.style;
    const [viewing, found] = [new Viewing(bundle, setup), limits(bundle, setup)];
    const { display } = viewing;
    const canvas = canvasFor(viewing, setup);
    const screen = [display.width_px, display.height_px].map((px) => px / display.device_pixel_ratio);
    const steps = display.paper ? this.style.paper_steps_per_px : 1;
    const stepped = (cssPx) => Math.ceil(cssPx * steps) / steps;
    const font = stepped(found.text.font_css_px);
    const isSlide = canvas.unit === "pt" && canvas.width === bundle.setup.slide_width_pt;
    const wide = canvas.shownCssPx;
    this.figure = wide && [
      wide,
      isSlide ? slideAspect * wide : Math.min(aspect * wide, screen[1] * Math.max(1, wide / screen[0])),
    ];
    this.unmet = found.unmet.map((key) => bundle.unmet[key].message);
    const width = wide
      ? Math.max(4 * font, wide - 5 * font)
      : Math.max(6 * font, Math.min(32 * font, screen[0] - 6 * font));
    const height = wide ? this.figure[1] - 7 * font : Math.min(0.6 * width, screen[1] - 10 * font);
    const rows = viewing.values["text-legible"].fewest_label_rows;
    if (wide && found.text.font_css_px * rows > Math.min(...this.figure) && !found.unmet.includes("screen")) {
      const size = font * canvas.perCssPx;
      this.unmet.push(
        `Labels of ${up(size, size < 1 ? 2 : 1)} ${canvas.unit} leave no room for a chart on this canvas. Show it wider.`,
      );
    }
    this.stem = fileStem(display.id);
    const who = `${this.stem} at ${show(viewing.distance, "distance")}, readers up to ${near(viewing.age, 4)}`;
    this.about = `perceptdocs rules ${bundle.rules_version} for ${who}${canvas.about}${this.unmet.length ? ". " : ""}${this.unmet.join(" ")}`;
    this.sizes = {
      "label-size": font,
      "title-size": round(this.style.title_ratio * font * steps) / steps,
      "sentence-size": stepped(found.text.comfortable_font_css_px),
      "line-width": found.line.width_css_px,
      "grid-width": found.grid.width_css_px,
      "mark-size": stepped(Math.max(...Object.values(found.min_point_css_px))),
      "cell-size": Math.ceil(found.heatmap.cell_css_px),
    };
    const drawn = (factor) =>
      mapValues(this.sizes, (size) => Math.ceil(round(100 * size * canvas.scale * factor, 6)) / 100);
    [this.px, this.pt] = [drawn(1), drawn(POINTS_PER_CSS_PX)];
    this.hasGrid = !found.unmet.includes("grid");
    const ink = parseColor(found.ink);
    this.colors = {
      background: found.background,
      text: toHex(parseColor(found.text.faintest_color).map((part, i) => ink[i] * inkShare + part * (1 - inkShare))),
      axis: found.text.faintest_color,
      grid: this.hasGrid ? found.grid.color : found.background,
    };
    this.palette = found.series.colors;
    this.cycle = padded(viewing, this.palette, found.line.width_css_px);
    this.plainSeries = Math.max(1, found.series.by_color_alone.line);
    const forms = [...Array(this.plainSeries).fill([]), ...dashes].slice(0, dashes.length + 1);
    this.series = forms.map((dash, i) => [this.palette[i % this.palette.length], dash]);
    this.plot = [round(width), round(Math.max(4 * font, height))];
    const ratio = display.device_pixel_ratio;
    this.dpi = round(CSS_PX_PER_INCH * (wide ? Math.max(1, ratio / canvas.scale) : ratio), 4);
    Object.assign(this, { canvas, screen, isGray: Boolean(display.gray_only), isDark: !viewing.darkInk });
  }

  /** @type {(usual?: number[]) => number[]} The whole figure as drawn. */
  inches(usual = [0, 0]) {
    if (this.figure) return this.figure.map((side) => round((side * this.canvas.scale) / CSS_PX_PER_INCH, 6));
    const needed = this.plot.map((side) => (side + 5 * this.sizes["label-size"]) / CSS_PX_PER_INCH);
    return needed.map((side, i) =>
      round(Math.max(side, Math.min(usual[i], this.screen[i] / CSS_PX_PER_INCH - 0.01)), 2),
    );
  }
}
