/** The Fourier transform, for lengths that are powers of two. */

/**
 * Two arrays, and a function that transforms them in place. `sign` is -1 forwards and 1 backwards. Neither scales.
 * @type {(size: number, sign: number) => [Float64Array, Float64Array, () => void]}
 */
export function planned(size, sign) {
  const cos = Float64Array.from({ length: size }, (_, k) => Math.cos((2 * Math.PI * k) / size));
  const sin = Float64Array.from({ length: size }, (_, k) => sign * Math.sin((2 * Math.PI * k) / size));
  const reversed = new Uint32Array(size);
  for (let i = 1; i < size; i++) reversed[i] = (reversed[i >> 1] >> 1) | (i & 1 ? size >> 1 : 0);
  const [re, im] = [new Float64Array(size), new Float64Array(size)];
  const isOddPower = Math.log2(size) % 2 === 1;
  const transform = () => {
    for (const part of [re, im]) {
      reorder(part, reversed);
      if (isOddPower) joinPairs(part);
    }
    for (let quarter = isOddPower ? 2 : 1; quarter < size; quarter *= 4) joinFours(re, im, quarter, cos, sin, sign);
  };
  return [re, im, transform];
}

/** @type {(values: Float64Array, reversed: Uint32Array) => void} */
function reorder(values, reversed) {
  for (let i = 0; i < values.length; i++) {
    if (reversed[i] <= i) continue;
    const held = values[i];
    values[i] = values[reversed[i]];
    values[reversed[i]] = held;
  }
}

/** @type {(values: Float64Array) => void} */
function joinPairs(values) {
  for (let i = 0; i < values.length; i += 2) {
    const second = values[i + 1];
    values[i + 1] = values[i] - second;
    values[i] += second;
  }
}

/**
 * Makes one transform of each four that are `quarter` long: two steps of Cooley and Tukey's method in one pass.
 * @type {(re: Float64Array, im: Float64Array, quarter: number, cos: Float64Array, sin: Float64Array, sign: number) => void}
 */
function joinFours(re, im, quarter, cos, sin, sign) {
  const size = re.length;
  const step = (size / (4 * quarter)) | 0;
  for (let first = 0, k = 0; first < quarter; first++, k += step) {
    const [cosB, sinB, cosC, sinC, cosD, sinD] = [cos[2 * k], sin[2 * k], cos[k], sin[k], cos[3 * k], sin[3 * k]];
    for (let a = first; a < size; a += 4 * quarter) {
      const b = a + quarter;
      const c = b + quarter;
      const d = c + quarter;
      const reB = re[b] * cosB - im[b] * sinB;
      const imB = re[b] * sinB + im[b] * cosB;
      const reC = re[c] * cosC - im[c] * sinC;
      const imC = re[c] * sinC + im[c] * cosC;
      const reD = re[d] * cosD - im[d] * sinD;
      const imD = re[d] * sinD + im[d] * cosD;
      const reA = re[a];
      const imA = im[a];
      re[a] = reA + reB + (reC + reD);
      im[a] = imA + imB + (imC + imD);
      re[b] = reA - reB - sign * (imC - imD);
      im[b] = imA - imB + sign * (reC - reD);
      re[c] = reA + reB - (reC + reD);
      im[c] = imA + imB - (imC + imD);
      re[d] = reA - reB + sign * (imC - imD);
      im[d] = imA - imB - sign * (reC - reD);
    }
  }
}
