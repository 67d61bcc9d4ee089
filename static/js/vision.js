/** An image as other readers see it. Mirrors perceptdocs/models/preview.py and cvd.py. */

import { dot, parameter, simulator } from "./color-vision.js";
import { fft2 } from "./fft.js";
import { sensitivity } from "./perceptdocs.js";
import { fromLinear, toLinear, XYZ_FROM_LINEAR } from "./srgb.js";

/** @typedef {import("./perceptdocs.js").Json} Json */

const PADDING_PX = 64;
const REACH_PX = 2;
const STRETCHES = 8; // of a line, in the length over which the eye pools
const LADDER_STEPS = 4096;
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
 * Returns a function that passes the picture through two filters at once, as one complex image.
 * A filter is its gain at each step of a ladder of frequencies, from zero to a pixel's diagonal.
 * @type {(light: Float32Array, width: number, height: number) => (a: Float32Array, b: Float32Array) => Float32Array[]}
 */
function filtering(light, width, height) {
  const [wide, tall] = [width, height].map((side) => 2 ** Math.ceil(Math.log2(side + PADDING_PX)));
  const [left, top] = [(wide - width) >> 1, (tall - height) >> 1];
  const [re, im, first, second, steps] = Array.from({ length: 5 }, () => new Float32Array(wide * tall));
  for (let y = 0; y < tall; y++) {
    for (let x = 0, i = y * wide; x < wide; x++, i++) {
      re[i] = light[clamp(y - top, height - 1) * width + clamp(x - left, width - 1)] / (wide * tall);
      const squared = (Math.min(x, wide - x) / wide) ** 2 + (Math.min(y, tall - y) / tall) ** 2;
      steps[i] = Math.sqrt(2 * squared) * (LADDER_STEPS - 1);
    }
  }
  fft2(re, im, wide, tall, -1);
  return (firstGains, secondGains) => {
    for (let i = 0; i < steps.length; i++) {
      const step = Math.min(Math.floor(steps[i]), LADDER_STEPS - 2);
      const a = firstGains[step] + (steps[i] - step) * (firstGains[step + 1] - firstGains[step]);
      const b = secondGains[step] + (steps[i] - step) * (secondGains[step + 1] - secondGains[step]);
      first[i] = re[i] * a - im[i] * b;
      second[i] = im[i] * a + re[i] * b;
    }
    fft2(first, second, wide, tall, 1);
    return [first, second].map((padded) => {
      const cropped = new Float32Array(width * height);
      for (let y = 0; y < height; y++) {
        const start = (y + top) * wide + left;
        cropped.set(padded.subarray(start, start + width), y * width);
      }
      return cropped;
    });
  };
}

/**
 * The sum over a square around each pixel. Beyond the picture there is nothing, or its edge goes on.
 * @type {(values: Float32Array, width: number, reach: number, extend?: boolean) => Float32Array}
 */
function boxSum(values, width, reach, extend = false) {
  const height = values.length / width;
  let source = values;
  for (const [lines, length, lineStride, stride] of [
    [height, width, width, 1],
    [width, height, 1, width],
  ]) {
    const [result, totals] = [new Float32Array(values.length), new Float64Array(length + 1)];
    for (let line = 0; line < lines; line++) {
      const start = line * lineStride;
      for (let at = 0; at < length; at++) totals[at + 1] = totals[at] + source[start + at * stride];
      const [before, after] = extend ? [source[start], source[start + (length - 1) * stride]] : [0, 0];
      for (let at = 0; at < length; at++) {
        const beyond = before * Math.max(reach - at, 0) + after * Math.max(at + reach + 1 - length, 0);
        result[start + at * stride] =
          totals[Math.min(at + reach + 1, length)] - totals[Math.max(at - reach, 0)] + beyond;
      }
    }
    source = result;
  }
  return source;
}

/**
 * The threshold multiple around each pixel. Nothing counts for more than a line as strong as it is there.
 * @type {(response: Float32Array, width: number, pxPerDeg: number, value: (name: string) => number) => Float32Array}
 */
function pooled(response, width, pxPerDeg, value) {
  const [exponent, lengthPx] = [value("pooling_exponent"), value("pooling_length_deg") * pxPerDeg];
  // Several times faster than `map` and `**`.
  const power = new Float32Array(response.length);
  for (let i = 0; i < power.length; i++)
    power[i] = Math.exp(exponent * Math.log(Math.abs(response[i]))) / (pxPerDeg * pxPerDeg);
  const [wide, narrow] = [lengthPx, Math.max(lengthPx / STRETCHES, 2 * REACH_PX + 1)].map((px) => Math.floor(px / 2));
  const [whole, stretch] = [wide, narrow].map((reach) => boxSum(power, width, reach));
  const stretches = Math.max(1, (2 * wide + 1) / (2 * narrow + 1));
  for (let i = 0; i < whole.length; i++) {
    whole[i] = Math.exp(Math.log(Math.max(Math.min(whole[i], stretch[i] * stretches), 0)) / exponent);
  }
  return whole;
}

/**
 * Takes detail away, finest first, for as long as its loss cannot be seen; and finds the detail that is lost.
 * @type {(bundle: Json, image: ImageData, pxPerDeg: number, age: number, display: Json) =>
 *   {seen: ImageData, lost: Uint8Array, lostShare: number}}
 */
export function preview(bundle, image, pxPerDeg, age, display) {
  const { width, height } = image;
  const value = (name) => parameter(bundle, "detail-visible", name);
  const range = display.peak_cd_m2 - display.black_cd_m2;
  const black = display.black_cd_m2 + (display.reflectance * display.ambient_lux) / Math.PI;
  const light = new Float32Array(width * height);
  eachPixel(image, (rgb, i) => {
    light[i] = range * dot(XYZ_FROM_LINEAR[1], rgb) + black;
  });
  const tested = bundle.tables.contrast_sensitivity.frequencies_cpd;
  const study = bundle.tables.pooled_response.lights_cd_m2.at(-1);
  const ladder = Float32Array.from(
    { length: LADDER_STEPS },
    (_, i) => (i / (LADDER_STEPS - 1)) * Math.SQRT1_2 * pxPerDeg,
  );
  const floor = value("coarse_floor") * Math.max(...tested.map((cpd) => sensitivity(bundle, age, cpd)));
  const gains = ladder.map((cpd) =>
    Math.max(sensitivity(bundle, age, Math.max(cpd, 1e-3)), cpd < value("coarse_below_cpd") ? floor : 0),
  );
  const upTo = (cutoff) => ladder.map((cpd) => lowPass(cpd, cutoff));
  const cutoffs = [2 * tested.at(-1), ...tested.toReversed(), tested[0] / 2];
  const filtered = filtering(light, width, height);
  const glare = value("glare_share");
  const [coarsest] = filtered(upTo(cutoffs.at(-1)), gains);
  const adapted = coarsest.map((mean) => (1 - glare) * Math.max(mean, 0) + glare * (black + range));
  const [seen, response, unnoticed] = [light.slice(), new Float32Array(light.length), light.map(() => 1)];
  let [visibility, finer] = [new Float32Array(light.length), ladder.map(() => 1)];
  for (const cutoff of cutoffs.filter((cpd) => cpd < ladder.at(-1))) {
    const kept = upTo(cutoff);
    const [blurred, band] = filtered(
      kept,
      gains.map((gain, i) => gain * (finer[i] - kept[i])),
    );
    const knee = value("dimming_cd_m2") * Math.min(2 * cutoff, value("dimming_levels_off_cpd")) ** 2;
    for (let i = 0; i < light.length; i++) {
      response[i] += (band[i] / adapted[i]) * Math.sqrt((1 + knee / study) / (1 + knee / Math.min(adapted[i], study)));
    }
    visibility = pooled(response, width, pxPerDeg, value);
    for (let i = 0; i < light.length; i++) {
      unnoticed[i] *= clamp(4 * (1 - visibility[i]), 1);
      seen[i] += unnoticed[i] * (blurred[i] - seen[i]);
    }
    finer = kept;
  }
  const around = boxSum(light, width, REACH_PX, true).map((sum) => sum / (2 * REACH_PX + 1) ** 2);
  const contrast = value("image_detail_contrast");
  const lost = new Uint8Array(light.length);
  let [details, losses] = [0, 0];
  for (let i = 0; i < light.length; i++) {
    if (Math.abs(light[i] - around[i]) <= contrast * Math.max(around[i], 1e-3)) continue;
    lost[i] = visibility[i] < 1;
    details += 1;
    losses += lost[i];
  }
  const result = recolor(image, (rgb, channel, i) =>
    display.gray_only ? (seen[i] - black) / range : rgb[channel] + (seen[i] - light[i]) / range,
  );
  return { seen: result, lost, lostShare: losses / Math.max(details, 1) };
}
