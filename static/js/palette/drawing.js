/** A palette as lines, points and bars, in the colours that one kind of reader sees. */

import { dot, simulator } from "../color-vision.js";
import { _private } from "../perceptdocs.js";
import { fromLinear, toLinear } from "../srgb.js";

const [WIDTH, HEIGHT] = [374, 112];

/** @type {(bundle: object, hex: string, vision: string) => string} */
export function seenAs(bundle, hex, vision) {
  const rgb = _private.parseColor(hex).map(toLinear);
  const matrix = simulator(bundle, vision)(rgb);
  return _private.toHex(matrix.map((row) => fromLinear(Math.min(Math.max(dot(row, rgb), 0), 1))));
}

/** @type {(series: number, place: number) => number} A height from 0 to 1, such that all series cross and meet. */
const level = (series, place) => 0.5 + 0.5 * Math.sin(2.4 * series + place * (0.8 + 0.23 * series));

/** @type {(colors: string[], ground: string, lineCssPx: number, markCssPx: number) => string} Colours are #rrggbb. */
export function drawing(colors, ground, lineCssPx, markCssPx) {
  const y = (share) => (HEIGHT - 12 - share * (HEIGHT - 24)).toFixed(1);
  const columns = Math.max(1, Math.floor(112 / (markCssPx + 6)));
  const rows = Math.max(1, Math.floor(96 / (markCssPx + 6)));
  const points = Array.from({ length: columns * rows }, (_, i) => {
    const [across, down] = [134 + ((i % columns) + 0.5) * (112 / columns), (Math.floor(i / columns) + 0.5) / rows];
    const color = colors[(i + Math.floor(i / colors.length) ** 2) % colors.length];
    return `<circle cx="${across}" cy="${8 + 96 * down + 4 * level(i, 1) - 2}" r="${markCssPx / 2}" fill="${color}"/>`;
  });
  const step = Math.min(markCssPx + 2, 108 / colors.length);
  const bars = Array.from({ length: Math.floor(108 / step + 0.01) }, (_, i) => {
    const top = y(0.35 + 0.65 * level(i, 2));
    return `<path d="M${258 + i * step} ${HEIGHT - 10}V${top}h${step - 2}V${HEIGHT - 10}z" fill="${colors[i % colors.length]}"/>`;
  });
  const lines = colors.map((color, series) => {
    const corners = Array.from({ length: 5 }, (_, place) => `${10 + 28 * place},${y(level(series, place))}`);
    return `<polyline points="${corners.join(" ")}" fill="none" stroke="${color}" stroke-width="${lineCssPx}"/>`;
  });
  const frame = `viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" height="${HEIGHT}" style="background:${ground}"`;
  return `<svg ${frame} aria-hidden="true">${[...lines, ...points, ...bars].join("")}</svg>`;
}
