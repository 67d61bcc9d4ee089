/** Custom properties for CSS, and design tokens. */

import { _private } from "../perceptdocs.js";
import { CSS_PX_PER_INCH, mapValues, round } from "./design.js";

/** @typedef {import("./design.js").Design} Design */

/** @type {(design: Design) => string} */
export function css(design) {
  const { unit, width } = design.canvas;
  const sizes = { ...(unit === "pt" ? design.pt : design.px), ...(width && { width }) };
  const length = (size) => `${Number(size.toPrecision(6))}${unit}`;
  const properties = [
    ...Object.entries(mapValues(sizes, length)),
    ...Object.entries(design.colors).map(([name, hex]) => [`${name}-color`, hex]),
    ...design.series.flatMap(([hex, dash], i) => [
      [`series-${i + 1}`, hex],
      [`series-${i + 1}-dash`, dash.map((part) => length(part * sizes["line-width"])).join(" ") || "none"],
    ]),
  ];
  return `/* ${design.about} */\n:root {\n${properties.map(([name, text]) => `  --chart-${name}: ${text};\n`).join("")}}\n`;
}

/** @type {(design: Design) => object} */
export function tokens(design) {
  const sizes = { ...design.px, ...(design.canvas.width && { width: design.inches()[0] * CSS_PX_PER_INCH }) };
  const length = (px) => ({ value: round(px, 3), unit: "px" });
  const paint = (hex) => {
    const components = _private.parseColor(hex).map((part) => round(part, 4));
    return { $type: "color", $value: { colorSpace: "srgb", components, hex } };
  };
  const stroke = (dash) => {
    const style = { dashArray: dash.map((part) => length(part * sizes["line-width"])), lineCap: "butt" };
    return { $type: "strokeStyle", $value: dash.length ? style : "solid" };
  };
  const numbered = (change) => Object.fromEntries(design.series.map((series, i) => [i + 1, change(series)]));
  return {
    $description: design.about,
    size: mapValues(sizes, (px) => ({ $type: "dimension", $value: length(px) })),
    color: mapValues(design.colors, paint),
    series: numbered(([hex]) => paint(hex)),
    dash: numbered(([, dash]) => stroke(dash)),
  };
}
