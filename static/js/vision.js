/** An image as other readers see it. Mirrors perceptdocs/models/preview.py and cvd.py. */

import { dot, parameter, simulator } from "./color-vision.js";
import { boxSum, clamp, filtering, LADDER_STEPS, widen } from "./filters.js";
import { _private } from "./perceptdocs.js";
import { fromLinear, toLinear, XYZ_FROM_LINEAR } from "./srgb.js";

/** @typedef {import("./perceptdocs.js").Json} Json */

const REACH_PX = 2;
const STRETCHES = 8; // of a line, in the length over which the eye pools
const FADE = 4; // detail comes in over the last quarter of the way to its threshold
const BLUR_CYCLES = 0.35; // of a filter's cutoff: a line is blurred so far to each side, and beyond that the filter rings
const MIXING_DEG = 0.08; // neighbours within this lend their colour
const MOST_HUE_PER_LIGHT = 2; // an edge with more is one of hue, of which the model knows nothing, so it is blurred less
const LEAST_VARIANCE = 1e-5; // of relative luminance: less is rounding, and not an edge
const LINEAR = Float32Array.from({ length: 256 }, (_, code) => toLinear(code / 255));
const CODES = Uint8Array.from({ length: 65536 }, (_, step) => Math.round(fromLinear(step / 65535) * 255));

/** @type {(linear: number) => number} */
const codeOf = (linear) => CODES[(clamp(linear, 1) * 65535 + 0.5) | 0];

/** @type {(bundle: Json, image: ImageData, deficiency: string) => ImageData} */
export function simulate(bundle, { data, width, height }, deficiency) {
  const matrixFor = simulator(bundle, deficiency);
  const result = new ImageData(width, height);
  const [given, made, rgb] = [new Int32Array(data.buffer), new Int32Array(result.data.buffer), new Float32Array(3)];
  for (let i = 0; i < given.length; i++) {
    if (i && given[i] === given[i - 1]) {
      made[i] = made[i - 1]; // as for most of a chart
      continue;
    }
    for (let channel = 0; channel < 3; channel++) rgb[channel] = LINEAR[data[4 * i + channel]];
    const matrix = matrixFor(rgb);
    for (let channel = 0; channel < 3; channel++) result.data[4 * i + channel] = codeOf(dot(matrix[channel], rgb));
    result.data[4 * i + 3] = 255;
  }
  return result;
}

/** @type {(image: ImageData, range: number, black: number) => Float32Array} */
function lightOf({ data }, range, black) {
  const [light, [red, green, blue]] = [new Float32Array(data.length / 4), XYZ_FROM_LINEAR[1]];
  for (let i = 0; i < light.length; i++) {
    const luminance = red * LINEAR[data[4 * i]] + green * LINEAR[data[4 * i + 1]] + blue * LINEAR[data[4 * i + 2]];
    light[i] = range * luminance + black;
  }
  return light;
}

/**
 * How much more than its luminance each channel of a pixel moves as it blurs, and how far its edge is one of light.
 * @type {(image: ImageData, pxPerDeg: number) => {hues: Float32Array[], ofLight: Float32Array}}
 */
function mixing(image, pxPerDeg) {
  const [luminance, [red, green, blue]] = [lightOf(image, 1, 0), XYZ_FROM_LINEAR[1]];
  const [reach, { length }] = [Math.max(1, Math.round(MIXING_DEG * pxPerDeg)), luminance];
  const [count, around] = [(2 * reach + 1) ** 2, boxSum(luminance, image.width, reach, true)];
  /** @type {(plane: Float32Array) => Float32Array} */
  const covariance = (plane) => {
    const products = new Float32Array(length);
    for (let i = 0; i < length; i++) products[i] = plane[i] * luminance[i];
    const [own, both] = [plane, products].map((each) => boxSum(each, image.width, reach, true));
    for (let i = 0; i < length; i++) both[i] = (both[i] - (own[i] * around[i]) / count) / count;
    return both;
  };
  const [reds, blues] = [0, 2].map((channel) => {
    const hue = new Float32Array(length);
    for (let i = 0; i < length; i++) hue[i] = LINEAR[image.data[4 * i + channel]] - luminance[i];
    return covariance(hue);
  });
  const [variance, greens, ofLight] = [covariance(luminance), new Float32Array(length), new Float32Array(length)];
  for (let i = 0; i < length; i++) {
    reds[i] /= variance[i] + LEAST_VARIANCE;
    blues[i] /= variance[i] + LEAST_VARIANCE;
    greens[i] = -(red * reds[i] + blue * blues[i]) / green;
    const huePerLight = (reds[i] * reds[i] + greens[i] * greens[i] + blues[i] * blues[i]) / MOST_HUE_PER_LIGHT ** 2;
    ofLight[i] = 1 / Math.max(huePerLight, 1);
  }
  return { hues: [reds, greens, blues], ofLight };
}

/**
 * @type {(image: ImageData, seen: Float32Array, light: Float32Array, range: number, black: number,
 *   hues?: Float32Array[]) => ImageData} Grey, without `hues`.
 */
function relit({ data, width, height }, seen, light, range, black, hues) {
  const result = new ImageData(width, height);
  const codes = result.data.fill(255);
  for (let i = 0; i < seen.length; i++) {
    const gain = (seen[i] - (hues ? light[i] : black)) / range;
    for (let channel = 0, at = 4 * i; channel < 3; channel++, at++) {
      codes[at] = codeOf(hues ? LINEAR[data[at]] + gain * (1 + hues[channel][i]) : gain);
    }
  }
  return result;
}

/** @type {(frequency: number, center: number) => number} */
function lowPass(frequency, center) {
  if (frequency <= center) return 1;
  return frequency >= 2 * center ? 0 : (1 + Math.cos(Math.PI * Math.log2(frequency / center))) / 2;
}

/**
 * The threshold multiple around each pixel, to the power of the pooling exponent.
 * Nothing counts for more than a line as strong as it is there.
 * @type {(response: Float32Array, width: number, pxPerDeg: number, value: (name: string) => number) => Float32Array}
 */
function pooled(response, width, pxPerDeg, value) {
  const [exponent, lengthPx] = [value("pooling_exponent"), value("pooling_length_deg") * pxPerDeg];
  const power = new Float32Array(response.length);
  for (let i = 0; i < power.length; i++) {
    const size = Math.abs(response[i]);
    power[i] = (exponent === 3 ? size * size * size : size ** exponent) / (pxPerDeg * pxPerDeg); // `**` is slow
  }
  const [wide, narrow] = [lengthPx, Math.max(lengthPx / STRETCHES, 2 * REACH_PX + 1)].map((px) => Math.floor(px / 2));
  const [whole, stretch] = [wide, narrow].map((reach) => boxSum(power, width, reach));
  const stretches = Math.max(1, (2 * wide + 1) / (2 * narrow + 1));
  for (let i = 0; i < whole.length; i++) whole[i] = Math.min(whole[i], stretch[i] * stretches);
  return whole;
}

/** @type {(response: Float32Array, band: Float32Array, adapted: Float32Array, knee: number, study: number) => void} */
function addBand(response, band, adapted, knee, study) {
  for (let i = 0; i < response.length; i++) {
    response[i] += (band[i] / adapted[i]) * Math.sqrt((1 + knee / study) / (1 + knee / Math.min(adapted[i], study)));
  }
}

/** @type {(unnoticed: Float32Array, power: Float32Array, exponent: number) => void} */
function notice(unnoticed, power, exponent) {
  const unseen = (1 - 1 / FADE) ** exponent;
  for (let i = 0; i < power.length; i++) {
    if (power[i] > unseen) unnoticed[i] *= power[i] < 1 ? FADE * (1 - power[i] ** (1 / exponent)) : 0;
  }
}

/** @type {(seen: Float32Array, unnoticed: Float32Array, blurred: Float32Array, range: Float32Array[]) => void} */
function blurUnnoticed(seen, unnoticed, blurred, [darkest, lightest]) {
  for (let i = 0; i < seen.length; i++) {
    seen[i] += unnoticed[i] * (Math.min(Math.max(blurred[i], darkest[i]), lightest[i]) - seen[i]);
  }
}

/** @type {(light: Float32Array, width: number, power: Float32Array, contrast: number) => {lost: Uint8Array, lostShare: number}} */
function lostDetail(light, width, power, contrast) {
  const [sums, lost] = [boxSum(light, width, REACH_PX, true), new Uint8Array(light.length)];
  let [details, losses] = [0, 0];
  for (let i = 0; i < light.length; i++) {
    const around = sums[i] / (2 * REACH_PX + 1) ** 2;
    if (Math.abs(light[i] - around) <= contrast * Math.max(around, 1e-3)) continue;
    lost[i] = power[i] < 1 ? 1 : 0;
    details += 1;
    losses += lost[i];
  }
  return { lost, lostShare: losses / Math.max(details, 1) };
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
  const light = lightOf(image, range, black);
  const tested = bundle.tables.contrast_sensitivity.frequencies_cpd;
  const study = bundle.tables.pooled_response.lights_cd_m2.at(-1);
  const ladder = Float32Array.from(
    { length: LADDER_STEPS },
    (_, i) => (i / (LADDER_STEPS - 1)) * Math.SQRT1_2 * pxPerDeg,
  );
  const rows = _private.logRows(bundle, age);
  const sensitivity = (cpd) => _private.worstSensitivity(bundle, rows, Math.max(cpd, 1e-3));
  const [floor, coarse] = [value("coarse_floor") * Math.max(...tested.map(sensitivity)), value("coarse_below_cpd")];
  const gains = ladder.map((cpd) => Math.max(sensitivity(cpd), cpd < coarse ? floor : 0));
  const upTo = (cutoff) => ladder.map((cpd) => lowPass(cpd, cutoff));
  const cutoffs = [2 * tested.at(-1), ...tested.toReversed(), tested[0] / 2];
  const filtered = filtering(light, width, height);
  const glare = value("glare_share");
  const [adapted] = filtered(upTo(cutoffs.at(-1)), new Float32Array(LADDER_STEPS));
  for (let i = 0; i < light.length; i++) adapted[i] = (1 - glare) * Math.max(adapted[i], 0) + glare * (black + range);
  const [seen, response] = [light.slice(), new Float32Array(light.length)];
  const colors = display.gray_only ? undefined : mixing(image, pxPerDeg);
  const unnoticed = colors?.ofLight ?? new Float32Array(light.length).fill(1);
  let [power, finer] = [new Float32Array(light.length), ladder.map(() => 1)];
  const [darkest, lightest] = [light.slice(), light.slice()];
  let reach = 0;
  for (const cutoff of cutoffs.filter((cpd) => cpd < ladder.at(-1))) {
    const kept = upTo(cutoff);
    const [blurred, band] = filtered(
      kept,
      gains.map((gain, i) => gain * (finer[i] - kept[i])),
    );
    const knee = value("dimming_cd_m2") * Math.min(2 * cutoff, value("dimming_levels_off_cpd")) ** 2;
    addBand(response, band, adapted, knee, study);
    power = pooled(response, width, pxPerDeg, value);
    const wanted = Math.max(1, Math.round((BLUR_CYCLES * pxPerDeg) / cutoff));
    notice(unnoticed, power, value("pooling_exponent"));
    widen(unnoticed, width, -1, reach, wanted);
    widen(darkest, width, -1, reach, wanted);
    widen(lightest, width, 1, reach, wanted);
    blurUnnoticed(seen, unnoticed, blurred, [darkest, lightest]);
    [finer, reach] = [kept, wanted];
  }
  return {
    seen: relit(image, seen, light, range, black, colors?.hues),
    ...lostDetail(light, width, power, value("image_detail_contrast")),
  };
}
