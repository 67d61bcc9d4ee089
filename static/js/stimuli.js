/** Test patterns, painted on whole device pixels. */

import { show } from "./format.js";
import { toLinear } from "./srgb.js";

/**
 * @typedef {object} Scene
 * @property {CanvasRenderingContext2D} context
 * @property {number} pxPerDeg of the screen being read on, in device pixels
 * @property {import("./perceptdocs.js").Json} limits of the setup being designed for
 * @property {Record<string, number>} controls
 */
/** @typedef {(scene: Scene) => string} Painter Paints, and says what it painted or why it could not. */

const MEAN_LUMINANCE = 0.5;
const SIGMAS_ACROSS = 6;
const GRAYS = Array.from({ length: 256 }, (_, code) => toLinear(code / 255));

/** @type {(scene: Scene, cssPx: number) => number} A designed size as device pixels here, at the same angle. */
const here = ({ pxPerDeg, limits }, cssPx) => (cssPx / limits.viewing.css_px_per_deg) * pxPerDeg;

/** @type {(scene: Scene, px: number) => string} */
const described = ({ pxPerDeg }, px) => `${px} device px (${show((px / pxPerDeg) * 60, "near")}′)`;

/** @type {(what: string) => string} */
const tooFine = (what) => `Too fine for this screen: ${what}. Move further away and calibrate again.`;

/** @type {Painter} */
function gabor({ context, pxPerDeg, controls: { frequency, percent } }) {
  if (frequency >= pxPerDeg / 2) return tooFine(`it draws less than ${show(pxPerDeg / 2, "down")} cycles per degree`);
  const { width: side } = context.canvas;
  const image = context.createImageData(side, side);
  const offsets = Array.from({ length: side }, (_, i) => i - (side - 1) / 2);
  const envelope = offsets.map((offset) => Math.exp(-((offset / (side / SIGMAS_ACROSS)) ** 2) / 2));
  const wave = offsets.map((offset, x) => Math.sin((2 * Math.PI * frequency * offset) / pxPerDeg) * envelope[x]);
  let code = 0;
  for (let y = 0; y < side; y++) {
    for (let x = 0; x < side; x++) {
      const light = MEAN_LUMINANCE * (1 + (percent / 100) * wave[x] * envelope[y]);
      while (code < 254 && GRAYS[code + 1] <= light) code++;
      while (code > 0 && GRAYS[code] > light) code--;
      // Dithered between the two nearest greys by the R2 sequence, as in the built figures.
      const noise = (0.7548776662466927 * x + 0.5698402909980532 * y) % 1;
      const gray = Math.floor(code + (light - GRAYS[code]) / (GRAYS[code + 1] - GRAYS[code]) + noise);
      const at = 4 * (y * side + x);
      image.data.fill(gray, at, at + 3)[at + 3] = 255;
    }
  }
  context.putImageData(image, 0, 0);
  return `${frequency} cycles per degree at ${percent}% contrast, ${show(side / pxPerDeg, "near")}° wide.`;
}

/** @type {(context: CanvasRenderingContext2D, x: number, y: number, length: number, degrees: number, width: number) => void} */
function pixelLine(context, x, y, length, degrees, width) {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  for (let row = 0; row < length; row++) {
    for (let column = 0; column < length; column++) {
      const [right, up] = [column - (length - 1) / 2, (length - 1) / 2 - row];
      const across = up * cos - right * sin;
      const inside = across > -width / 2 && across <= width / 2 && Math.abs(right * cos + up * sin) <= length / 2;
      if (inside) context.fillRect(x + column, y + row, 1, 1);
    }
  }
}

/** @type {Painter} */
function marks(scene) {
  const { context, limits } = scene;
  const sizes = Object.entries(limits.min_mark_css_px).map(([name, px]) => [name, Math.round(here(scene, px))]);
  if (sizes.some(([, px]) => px < 2)) return tooFine("a mark would be a single pixel");
  const { width, height } = context.canvas;
  sizes.forEach(([channel, px], row) => {
    const count = Math.max(2, Math.min(8, Math.floor(width / (2.5 * px))));
    for (let i = 0; i < count; i++) {
      const odd = i === Math.floor(count * 0.6);
      const length = odd && channel === "size" ? Math.round(px / 2) : px;
      const thickness = Math.max(1, Math.round(length / 4));
      const [x, y] = [((i + 0.5) * width) / count - length / 2, ((row + 0.5) * height) / sizes.length - length / 2];
      context.fillStyle = (odd && { luminance: "#000000", hue: "#b4541c" }[channel]) || "#2f78a8";
      pixelLine(context, Math.round(x), Math.round(y), length, odd && channel === "orientation" ? 45 : 0, thickness);
    }
  });
  return `One mark in each row differs. From the top: ${sizes.map(([name, px]) => `${name}, ${described(scene, px)}`).join("; ")}.`;
}

/** @type {Painter} */
function grid(scene) {
  const { context, limits, pxPerDeg } = scene;
  const px = Math.round(here(scene, limits.grid.width_css_px));
  if (px < 1) return tooFine("the line would be under half a pixel wide");
  const { width, height } = context.canvas;
  context.fillStyle = limits.grid.color;
  for (let at = pxPerDeg / 2; at < width; at += pxPerDeg) {
    context.fillRect(Math.round(at), 0, px, height);
    context.fillRect(0, Math.round(at), width, px);
  }
  return `Gridlines in ${limits.grid.color}, ${described(scene, px)} wide and one degree apart.`;
}

/** @type {Painter} */
function cells(scene) {
  const { context, limits, controls } = scene;
  const px = Math.round(here(scene, controls.smallest ? limits.heatmap.min_cell_css_px : limits.heatmap.cell_css_px));
  if (2 * px - 1 < limits.heatmap.levels) return tooFine("the cell could not draw its angles");
  const [columns, rows] = [context.canvas.width, context.canvas.height].map((side) => Math.floor(side / px));
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const share = (1 - Math.cos((column / columns + row / rows / 2) * 5)) / 2;
      context.fillStyle = `rgb(${235 - 110 * share} ${242 - 60 * share} ${250 - 25 * share})`;
      context.fillRect(column * px, row * px, px, px);
      context.fillStyle = "#000000";
      pixelLine(
        context,
        column * px + 1,
        row * px + 1,
        Math.max(3, px - 2),
        90 * share,
        Math.max(1, Math.round(px / 8)),
      );
    }
  }
  return `Heatmap cells of ${described(scene, px)}.`;
}

/** @type {Record<string, Painter>} */
export const PAINTERS = { gabor, marks, grid, cells };
