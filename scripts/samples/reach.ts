// One short reach with a known bed, which the DEMs, the survey and the model all describe.
import type { Point } from "../../src/geometry/geometry.ts";
import { meander } from "../rivers/mod.ts";

/** Between the tops of the banks, in metres. */
export const WIDTH = 30;
const [DEPTH, SLOPE, TOP] = [2.5, 0.002, 50];

/** 1,200 m long, flowing east, with an axis vertex every metre. */
export const REACH = meander({
  width: WIDTH,
  bends: 4,
  wavelength: 20,
  swing: 0.6,
  bearing: 0,
  variation: 0,
  step: 1,
  origin: [540000, 5840000],
});

/** The place at a whole station, `offset` metres to the right. */
export function placeAt(station: number, offset: number): Point {
  const { axis } = REACH, a = 2 * Math.max(0, station - 1), b = Math.min(axis.length - 2, 2 * station + 2);
  const dx = axis[b] - axis[a], dy = axis[b + 1] - axis[a + 1], scale = offset / Math.hypot(dx, dy);
  return [axis[2 * station] + dy * scale, axis[2 * station + 1] - dx * scale];
}

/** Undoes `placeAt`. Beyond its ends, the axis runs straight on. */
export function stationAndOffset(x: number, y: number): [station: number, offset: number] {
  const { axis } = REACH;
  let nearest = 0, least = Infinity;
  for (let i = 0; i < axis.length - 2; i += 2) {
    const square = (x - axis[i]) ** 2 + (y - axis[i + 1]) ** 2;
    if (square < least) [nearest, least] = [i, square];
  }
  const dx = axis[nearest + 2] - axis[nearest], dy = axis[nearest + 3] - axis[nearest + 1];
  const east = x - axis[nearest], north = y - axis[nearest + 1];
  return [nearest / 2 + east * dx + north * dy, east * dy - north * dx];
}

/** The height of the banks' tops. */
export function bankHeight(station: number): number {
  return TOP - SLOPE * station;
}

/** A trapezoid with sides of 1 in 2, in a floodplain that rises 1 in 50. `shift` moves the channel to the right. */
export function groundHeight(station: number, offset: number, shift = 0): number {
  const inland = Math.abs(offset - shift) - WIDTH / 2;
  return bankHeight(station) + (inland > 0 ? inland / 50 : Math.max(-DEPTH, inland / 2));
}
