/** An image as other readers see it. Mirrors perceptdocs/models/preview.py and cvd.py. */

import { dot, parameter, simulator } from "./color-vision.js";
import { fft2 } from "./fft.js";
import { sensitivity } from "./perceptdocs.js";
import { fromLinear, toLinear, XYZ_FROM_LINEAR } from "./srgb.js";

/** @typedef {import("./perceptdocs.js").Json} Json */

const PADDING_PX = 64;
const REACH_PX = 2;
const LINEAR = Float32Array.from({ length: 256 }, (_, code) => toLinear(code / 255));
const CODES = Uint8Array.from({ length: 65536 }, (_, step) => Math.round(fromLinear(step / 65535) * 255));

/** @type {(number: number, high: number) => number} */
const clamp = (number, high) => Math.min(Math.max(number, 0), high);

/** @type {(image: ImageData, visit: (linearRgb: Float32Array, index: number) => void) => void} */
function eachPixel({ data }, visit) {
  const rgb = new Float32Array(3);
  for (let i = 0; i < data.length / 4; i++) {
    for (let channel = 0; channel < 3; channel++) rgb[channel] = LINEAR[data[4 * i + channel]];
    visit(rgb, i);
  }
}

/** @type {(image: ImageData, change: (linearRgb: Float32Array, channel: number, index: number) => number) => ImageData} */
function recolor(image, change) {
  const result = new ImageData(image.width, image.height);
  const { data } = result;
  data.fill(255);
  eachPixel(image, (rgb, i) => {
    for (let channel = 0; channel < 3; channel++) {
      data[4 * i + channel] = CODES[Math.round(clamp(change(rgb, channel, i), 1) * 65535)];
    }
  });
  return result;
}

/** @type {(bundle: Json, image: ImageData, deficiency: string) => ImageData} */
export function simulate(bundle, image, deficiency) {
  const matrixFor = simulator(bundle, deficiency);
  return recolor(image, (rgb, channel) => dot(matrixFor(rgb)[channel], rgb));
}

/** @type {(frequency: number, center: number) => number} */
function lowPass(frequency, center) {
  if (frequency <= center) return 1;
  return frequency >= 2 * center ? 0 : (1 + Math.cos(Math.PI * Math.log2(frequency / center))) / 2;
}

/**
 * Yields the light up to each band. An even number of bands is filtered two at a time, as one complex image.
 * @type {(light: Float32Array, width: number, height: number, centers: number[]) => Generator<Float32Array>}
 */
function* lowPassed(light, width, height, centers) {
  const [wide, tall] = [width, height].map((side) => 2 ** Math.ceil(Math.log2(side + PADDING_PX)));
  const [left, top] = [(wide - width) >> 1, (tall - height) >> 1];
  const [re, im, first, second] = Array.from({ length: 4 }, () => new Float32Array(wide * tall));
  for (let y = 0; y < tall; y++) {
    for (let x = 0; x < wide; x++) {
      re[y * wide + x] = light[clamp(y - top, height - 1) * width + clamp(x - left, width - 1)] / (wide * tall);
    }
  }
  fft2(re, im, wide, tall, -1);
  for (let band = 0; band < centers.length; band += 2) {
    for (let y = 0; y < tall; y++) {
      for (let x = 0, i = y * wide; x < wide; x++, i++) {
        const frequency = Math.sqrt((Math.min(x, wide - x) / wide) ** 2 + (Math.min(y, tall - y) / tall) ** 2);
        const a = lowPass(frequency, centers[band]);
        const b = lowPass(frequency, centers[band + 1] ?? 1);
        first[i] = re[i] * a - im[i] * b;
        second[i] = im[i] * a + re[i] * b;
      }
    }
    fft2(first, second, wide, tall, 1);
    for (const padded of [first, second].slice(0, centers.length - band)) {
      const cropped = new Float32Array(width * height);
      for (let y = 0; y < height; y++) {
        const start = (y + top) * wide + left;
        cropped.set(padded.subarray(start, start + width), y * width);
      }
      yield cropped;
    }
  }
}

/** @type {(values: Float32Array, width: number, combine: (a: number, b: number) => number) => Float32Array} */
function overNeighbors(values, width, combine) {
  const height = values.length / width;
  let source = values;
  for (const [dx, dy] of [
    [1, 0],
    [0, 1],
  ]) {
    const result = new Float32Array(values.length);
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        let total = 0;
        for (let d = -REACH_PX; d <= REACH_PX; d++) {
          total = combine(total, source[clamp(y + d * dy, height - 1) * width + clamp(x + d * dx, width - 1)]);
        }
        result[y * width + x] = total;
      }
    }
    source = result;
  }
  return source;
}

/**
 * Removes the bands that fall below threshold, and finds the detail that is lost.
 * @type {(bundle: Json, image: ImageData, pxPerDeg: number, age: number, display: Json) =>
 *   {seen: ImageData, lost: Uint8Array, lostShare: number}}
 */
export function preview(bundle, image, pxPerDeg, age, display) {
  const { width, height } = image;
  const range = display.peak_cd_m2 - display.black_cd_m2;
  const floor = display.black_cd_m2 + (display.reflectance * display.ambient_lux) / Math.PI;
  const light = new Float32Array(width * height);
  eachPixel(image, (rgb, i) => {
    light[i] = range * dot(XYZ_FROM_LINEAR[1], rgb) + floor;
  });
  const tested = bundle.tables.contrast_sensitivity.frequencies_cpd;
  const centers = [...tested, 2 * tested.at(-1)];
  const layers = lowPassed(
    light,
    width,
    height,
    [tested[0] / 2, ...centers].map((center) => center / pxPerDeg),
  );
  let mean = layers.next().value;
  const [seen, visibility] = [mean.slice(), new Float32Array(light.length)];
  for (const center of centers) {
    const [finer, gain] = [layers.next().value, sensitivity(bundle, age, center)];
    for (let i = 0; i < light.length; i++) {
      const multiple = (Math.abs(finer[i] - mean[i]) / Math.max(mean[i], 1e-3)) * gain;
      if (multiple >= 1) seen[i] += finer[i] - mean[i];
      visibility[i] = Math.max(visibility[i], multiple);
    }
    mean = finer;
  }
  const around = overNeighbors(light, width, (total, next) => total + next / (2 * REACH_PX + 1));
  const best = overNeighbors(visibility, width, Math.max);
  const contrast = parameter(bundle, "detail-visible", "image_detail_contrast");
  const lost = new Uint8Array(light.length);
  let [details, losses] = [0, 0];
  for (let i = 0; i < light.length; i++) {
    if (Math.abs(light[i] - around[i]) <= contrast * Math.max(around[i], 1e-3)) continue;
    lost[i] = best[i] < 1;
    details += 1;
    losses += lost[i];
  }
  const result = recolor(image, (rgb, channel, i) => rgb[channel] + (seen[i] - light[i]) / range);
  return { seen: result, lost, lostShare: losses / Math.max(details, 1) };
}
