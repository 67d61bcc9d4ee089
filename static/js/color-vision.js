/** Colour-vision deficiency and colour differences, from the tables and parameters in rules.json. */

import { toLinear, XYZ_FROM_LINEAR } from "./srgb.js";

/** @typedef {import("./perceptdocs.js").Json} Json */

export const DICHROMACIES = { protan: "protanopia", deutan: "deuteranopia", tritan: "tritanopia" };
const GRAY = [XYZ_FROM_LINEAR[1], XYZ_FROM_LINEAR[1], XYZ_FROM_LINEAR[1]];
const SAME = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** @type {(row: number[], rgb: ArrayLike<number>) => number} */
export const dot = (row, rgb) => row[0] * rgb[0] + row[1] * rgb[1] + row[2] * rgb[2];

/** @type {(bundle: Json, rule: string, name: string) => number} */
export const parameter = (bundle, rule, name) => bundle.rules.find(({ id }) => id === rule).parameters[name].value;

/** @type {(bundle: Json, vision: string) => (linearRgb: ArrayLike<number>) => number[][]} A colour's matrix. */
export function simulator({ tables }, vision) {
  const { normal, first, second } = tables.cvd_brettel_tritan;
  if (vision === "tritan") return (rgb) => (dot(normal, rgb) >= 0 ? first : second);
  const matrix = { normal: SAME, monochromacy: GRAY }[vision] ?? tables.cvd_machado[vision];
  return () => matrix;
}

/** @type {(bundle: Json, hex: string, vision: string) => number[]} */
function seenLab(bundle, hex, vision) {
  const rgb = hex.match(/\w\w/g).map((pair) => toLinear(parseInt(pair, 16) / 255));
  const seen = simulator(bundle, vision)(rgb).map((row) => Math.min(1, Math.max(0, dot(row, rgb))));
  const knee = 6 / 29;
  const [x, y, z] = XYZ_FROM_LINEAR.map((row) => dot(row, seen) / dot(row, [1, 1, 1])).map((share) =>
    share > knee ** 3 ? Math.cbrt(share) : share / (3 * knee ** 2) + 4 / 29,
  );
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

/**
 * The distance of two colours in noticeable differences, for the reader who confuses them most.
 * @type {(bundle: Json, first: string, second: string, sizeDeg: number) => {score: number, who: string}}
 */
export function closestFor(bundle, first, second, sizeDeg) {
  const value = (name) => parameter(bundle, "color-distinct", name);
  const size = Math.min(Math.max(sizeDeg, value("smallest_tested_deg")), value("largest_tested_deg"));
  const steps = [..."lab"].map(
    (axis) => value("noticing_share") * (value(`${axis}_base`) + value(`${axis}_slope`) / size),
  );
  return Object.entries({ normal: "normal vision", ...DICHROMACIES })
    .map(([vision, who]) => {
      const [a, b] = [first, second].map((hex) => seenLab(bundle, hex, vision));
      return { who, score: Math.hypot(...steps.map((step, axis) => (a[axis] - b[axis]) / step)) };
    })
    .sort((a, b) => a.score - b.score)[0];
}
