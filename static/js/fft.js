/** The two-dimensional Fourier transform, in place, for sides that are powers of two. */

/** @type {(size: number, sign: number) => (real: Float32Array, imaginary: Float32Array, start: number, stride: number) => void} */
function planned(size, sign) {
  const cos = Float64Array.from({ length: size / 2 }, (_, k) => Math.cos((2 * Math.PI * k) / size));
  const sin = Float64Array.from({ length: size / 2 }, (_, k) => sign * Math.sin((2 * Math.PI * k) / size));
  const reversed = new Uint32Array(size);
  for (let i = 1; i < size; i++) reversed[i] = (reversed[i >> 1] >> 1) | (i & 1 ? size >> 1 : 0);
  const [re, im] = [new Float64Array(size), new Float64Array(size)];
  return (real, imaginary, start, stride) => {
    for (let i = 0; i < size; i++) {
      re[reversed[i]] = real[start + i * stride];
      im[reversed[i]] = imaginary[start + i * stride];
    }
    for (let half = 1; half < size; half *= 2) {
      const step = size / (2 * half);
      for (let block = 0; block < size; block += 2 * half) {
        for (let a = block, k = 0; a < block + half; a++, k += step) {
          const b = a + half;
          const turnedRe = re[b] * cos[k] - im[b] * sin[k];
          const turnedIm = re[b] * sin[k] + im[b] * cos[k];
          re[b] = re[a] - turnedRe;
          im[b] = im[a] - turnedIm;
          re[a] += turnedRe;
          im[a] += turnedIm;
        }
      }
    }
    for (let i = 0; i < size; i++) {
      real[start + i * stride] = re[i];
      imaginary[start + i * stride] = im[i];
    }
  };
}

/**
 * `sign` is -1 forwards and 1 backwards. Neither direction scales.
 * @type {(real: Float32Array, imaginary: Float32Array, width: number, height: number, sign: number) => void}
 */
export function fft2(real, imaginary, width, height, sign) {
  const [alongRow, alongColumn] = [planned(width, sign), planned(height, sign)];
  // Columns are the slow way through memory, and a low-pass filter leaves most of them empty.
  const isFilled = new Uint8Array(width);
  for (let start = 0; start < real.length; start += width) {
    for (let x = 0; x < width; x++) isFilled[x] |= real[start + x] !== 0 || imaginary[start + x] !== 0;
  }
  for (let x = 0; x < width; x++) if (isFilled[x]) alongColumn(real, imaginary, x, width);
  for (let y = 0; y < height; y++) alongRow(real, imaginary, y * width, 1);
}
