// The periodogram of a line's curvature.
import { Bundle, filled, List, sized } from "./list";

/** The mean curvature of each of `count` equal stretches, less that of the whole, under a Hann window. */
function windowed(stations: List<f64>, curvatures: List<f64>, count: i32): List<f64> {
  const last = stations.length - 1, step = stations[last] / count;
  const samples = sized<f64>(count), taper = sized<f64>(count);
  let mean = 0.0, turned = 0.0, before = 0.0;
  for (let k = 0, i = 1; k < count; k++) {
    const end = (k + 1) * step;
    for (; i < last && stations[i] < end; i++) {
      turned += (curvatures[i] + curvatures[i - 1]) / 2 * (stations[i] - stations[i - 1]);
    }
    const after = turned + (curvatures[i] + curvatures[i - 1]) / 2 * (end - stations[i - 1]);
    samples[k] = (after - before) / step;
    taper[k] = 0.5 - 0.5 * Math.cos(2 * Math.PI * (k + 0.5) / count);
    mean += 2 * samples[k] * taper[k] / count;
    before = after;
  }
  for (let k = 0; k < count; k++) samples[k] = (samples[k] - mean) * taper[k];
  return samples;
}

/** The squared size of the Fourier transform of `count` windowed samples, a power of two, up to half that count. */
export function periodogram(stations: List<f64>, curvatures: List<f64>, count: i32): Bundle {
  const samples = windowed(stations, curvatures, count), real = sized<f64>(count), imaginary = filled<f64>(count, 0);
  for (let i = 0, j = 0; i < count; i++) {
    real[j] = samples[i];
    // j counts with its bits reversed.
    let bit = count >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j |= bit;
  }
  for (let half = 1; half < count; half *= 2) {
    const stepCos = Math.cos(Math.PI / half), stepSin = -Math.sin(Math.PI / half);
    for (let start = 0; start < count; start += 2 * half) {
      for (let a = start, cos = 1.0, sin = 0.0; a < start + half; a++) {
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
  real.length = count / 2 + 1;
  for (let k = 0; k < real.length; k++) real[k] = real[k] * real[k] + imaginary[k] * imaginary[k];
  return new Bundle().add(real);
}
