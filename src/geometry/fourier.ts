/** The squared size of the Fourier transform of real values, whose count is a power of two, up to half that count. */
export function powerSpectrum(values: Float64Array): Float64Array {
  const count = values.length, real = new Float64Array(count), imaginary = new Float64Array(count);
  for (let i = 0, j = 0; i < count; i++) {
    real[j] = values[i];
    // j counts with its bits reversed.
    let bit = count >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j |= bit;
  }
  for (let half = 1; half < count; half *= 2) {
    const stepCos = Math.cos(Math.PI / half), stepSin = -Math.sin(Math.PI / half);
    for (let start = 0; start < count; start += 2 * half) {
      for (let a = start, cos = 1, sin = 0; a < start + half; a++) {
        const b = a + half, re = real[b] * cos - imaginary[b] * sin, im = real[b] * sin + imaginary[b] * cos;
        real[b] = real[a] - re;
        imaginary[b] = imaginary[a] - im;
        real[a] += re;
        imaginary[a] += im;
        const nextCos = cos * stepCos - sin * stepSin;
        sin = cos * stepSin + sin * stepCos;
        cos = nextCos;
      }
    }
  }
  for (let k = 0; k <= count / 2; k++) real[k] = real[k] * real[k] + imaginary[k] * imaginary[k];
  return real.subarray(0, count / 2 + 1);
}
