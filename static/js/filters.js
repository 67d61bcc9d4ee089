/** Filters over a picture of one number to a pixel. */

import { planned } from "./fft.js";

const PADDING_PX = 64;
export const LADDER_STEPS = 4096;

/** @type {(number: number, high: number) => number} */
export const clamp = (number, high) => Math.min(Math.max(number, 0), high);

/**
 * Returns a function that passes the picture through two filters at once, as one complex image.
 * A filter is its gain at each step of a ladder of frequencies, from zero to a pixel's diagonal.
 * @type {(light: Float32Array, width: number, height: number) => (a: Float32Array, b: Float32Array) => Float32Array[]}
 */
export function filtering(light, width, height) {
  const [wide, tall] = [width, height].map((side) => 2 ** Math.ceil(Math.log2(side + PADDING_PX)));
  const padded = { width, height, wide, tall, left: (wide - width) >> 1, top: (tall - height) >> 1 };
  // The picture is transformed along its rows alone, and kept column by column. The padding's rows are never needed.
  const halfway = new Float32Array(2 * wide * height);
  rowsForwards(light, halfway, padded);
  const spectrum = columnsForwards(halfway, padded);
  const steps = new Float32Array(wide * tall);
  for (let x = 0, i = 0; x < wide; x++) {
    const across = Math.min(x, wide - x) / wide;
    for (let y = 0; y < tall; y++, i++) {
      const down = Math.min(y, tall - y) / tall;
      steps[i] = Math.sqrt(2 * (across * across + down * down)) * (LADDER_STEPS - 1);
    }
  }
  return (firstGains, secondGains) => {
    const columns = columnsBack(spectrum, steps, firstGains, secondGains, halfway, padded);
    return rowsBack(halfway, columns, padded);
  };
}

/** @typedef {{width: number, height: number, wide: number, tall: number, left: number, top: number}} Padded */

/** @type {(light: Float32Array, halfway: Float32Array, padded: Padded) => void} */
function rowsForwards(light, halfway, { width, height, wide, tall, left }) {
  const [re, im, transform] = planned(wide, -1);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < wide; x++) re[x] = light[y * width + clamp(x - left, width - 1)] / (wide * tall);
    im.fill(0);
    transform();
    for (let x = 0, i = 2 * y; x < wide; x++, i += 2 * height) {
      halfway[i] = re[x];
      halfway[i + 1] = im[x];
    }
  }
}

/** @type {(halfway: Float32Array, padded: Padded) => Float32Array[]} */
function columnsForwards(halfway, { height, wide, tall, top }) {
  const [re, im, transform] = planned(tall, -1);
  const spectrum = [new Float32Array(wide * tall), new Float32Array(wide * tall)];
  for (let x = 0; x < wide; x++) {
    for (let y = 0; y < tall; y++) {
      const i = 2 * (x * height + clamp(y - top, height - 1));
      re[y] = halfway[i];
      im[y] = halfway[i + 1];
    }
    transform();
    spectrum[0].set(re, x * tall);
    spectrum[1].set(im, x * tall);
  }
  return spectrum;
}

/**
 * Returns the columns that it filled. A low-pass filter leaves most of them empty.
 * @type {(spectrum: Float32Array[], steps: Float32Array, a: Float32Array, b: Float32Array, halfway: Float32Array,
 *   padded: Padded) => number[]}
 */
function columnsBack([real, imaginary], steps, firstGains, secondGains, halfway, { height, wide, tall, top }) {
  const [re, im, transform] = planned(tall, 1);
  const highest = firstGains.findLastIndex((gain, step) => gain || secondGains[step]);
  const columns = [...Array(wide).keys()].filter((x) => steps[x * tall] < highest + 1);
  for (const x of columns) {
    for (let y = 0, i = x * tall; y < tall; y++, i++) {
      const step = Math.min(steps[i] | 0, LADDER_STEPS - 2);
      const a = firstGains[step] + (steps[i] - step) * (firstGains[step + 1] - firstGains[step]);
      const b = secondGains[step] + (steps[i] - step) * (secondGains[step + 1] - secondGains[step]);
      re[y] = real[i] * a - imaginary[i] * b;
      im[y] = imaginary[i] * a + real[i] * b;
    }
    transform();
    for (let y = top, i = 2 * x * height; y < top + height; y++, i += 2) {
      halfway[i] = re[y];
      halfway[i + 1] = im[y];
    }
  }
  return columns;
}

/** @type {(halfway: Float32Array, columns: number[], padded: Padded) => Float32Array[]} */
function rowsBack(halfway, columns, { width, height, wide, left }) {
  const [re, im, transform] = planned(wide, 1);
  const [first, second] = [new Float32Array(width * height), new Float32Array(width * height)];
  for (let y = 0; y < height; y++) {
    re.fill(0);
    im.fill(0);
    for (const x of columns) {
      re[x] = halfway[2 * (x * height + y)];
      im[x] = halfway[2 * (x * height + y) + 1];
    }
    transform();
    first.set(re.subarray(left, left + width), y * width);
    second.set(im.subarray(left, left + width), y * width);
  }
  return [first, second];
}

/**
 * The sum over a square around each pixel. Beyond the picture there is nothing, or its edge goes on.
 * @type {(values: Float32Array, width: number, reach: number, extend?: boolean) => Float32Array}
 */
export function boxSum(values, width, reach, extend = false) {
  const height = values.length / width;
  const [result, columns] = [new Float32Array(values.length), new Float64Array(width)];
  const totals = new Float64Array(width + 1);
  const [down, across] = extend ? [reach, reach] : [Math.min(reach, height), Math.min(reach, width)];
  const addRow = (y, sign) => {
    if (!extend && (y < 0 || y >= height)) return;
    for (let x = 0, i = clamp(y, height - 1) * width; x < width; x++, i++) columns[x] += sign * values[i];
  };
  for (let y = -down; y < down; y++) addRow(y, 1);
  for (let y = 0; y < height; y++) {
    addRow(y + down, 1);
    sumAlong(columns, totals, across, extend, result.subarray(y * width));
    addRow(y - down, -1);
  }
  return result;
}

/** @type {(row: Float64Array, totals: Float64Array, reach: number, extend: boolean, sums: Float32Array) => void} */
function sumAlong(row, totals, reach, extend, sums) {
  const { length } = row;
  for (let x = 0, total = 0; x < length; x++) totals[x + 1] = total += row[x];
  for (let x = 0; x < length; x++) sums[x] = totals[Math.min(x + reach + 1, length)] - totals[Math.max(x - reach, 0)];
  for (let x = 0; extend && x < Math.min(reach, length); x++) {
    sums[x] += row[0] * (reach - x);
    sums[length - 1 - x] += row[length - 1] * (reach - x);
  }
}

/**
 * From the least (`sign` -1) or the most (1) within `reach` pixels of each, that within `wanted` pixels. In place.
 * @type {(extremes: Float32Array, width: number, sign: number, reach: number, wanted: number) => void}
 */
export function widen(extremes, width, sign, reach, wanted) {
  const [height, across] = [extremes.length / width, new Float32Array(extremes.length)];
  /** @type {(a: number, b: number) => number} */
  const pick = (a, b) => (sign * a > sign * b ? a : b);
  for (let done = reach; done < wanted; done += 2 * done + 1) {
    const step = Math.min(wanted - done, 2 * done + 1);
    for (let row = 0; row < extremes.length; row += width) {
      for (let x = 0; x < width; x++) {
        const beside = pick(extremes[row + Math.max(x - step, 0)], extremes[row + Math.min(x + step, width - 1)]);
        across[row + x] = pick(extremes[row + x], beside);
      }
    }
    for (let y = 0; y < height; y++) {
      const [row, above, below] = [y, y - step, y + step].map((own) => clamp(own, height - 1) * width);
      for (let x = 0; x < width; x++) {
        extremes[row + x] = pick(across[row + x], pick(across[above + x], across[below + x]));
      }
    }
  }
}
