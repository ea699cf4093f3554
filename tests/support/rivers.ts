// Checks that every measured river must pass, and the comparison with a known answer.
import assert from "node:assert/strict";
import { measureRiver } from "../../mod.ts";
import { fromPaths, pathsOf } from "../../src/geometry/geometry.ts";
import { quantile } from "./numbers.ts";

export const ring = (...points) => Float64Array.from([...points, points[0]].flat());
export const box = (west, south, east, north) => ring([west, south], [east, south], [east, north], [west, north]);
export const polygon = (...rings) => fromPaths("polygon", rings);
export const circle = (x, y, radius, steps = 72) =>
  ring(
    ...Array.from({ length: steps }, (_, i) => 2 * Math.PI * i / steps).map((
      a,
    ) => [x + radius * Math.cos(a), y + radius * Math.sin(a)]),
  );
export const pointsOf = (xy) => Array.from({ length: xy.length / 2 }, (_, i) => [xy[2 * i], xy[2 * i + 1]]);
export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
export const endsOf = ({ centerline: { xy } }) => [[...xy.subarray(0, 2)], [...xy.subarray(-2)]];
export const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

export async function measureBanks({ left, right, crs }, options) {
  return assertValidRiver(await measureRiver({ name: "made", crs, left: { xy: left }, right: { xy: right } }, options));
}

export async function measurePolygon(shape, options) {
  return assertValidRiver(await measureRiver({ name: "made", polygon: shape }, options));
}

/** The distance from a point to a line, and the index of the nearest segment. By brute force. */
export function nearestOn(line, [x, y]) {
  let least = Infinity, segment = 0;
  for (let i = 0; i + 3 < line.length; i += 2) {
    const px = x - line[i], py = y - line[i + 1], dx = line[i + 2] - line[i], dy = line[i + 3] - line[i + 1];
    const share = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
    const squared = (px - share * dx) ** 2 + (py - share * dy) ** 2;
    if (squared < least) [least, segment] = [squared, i / 2];
  }
  return { distance: Math.sqrt(least), segment };
}

export const spread = (items, count) => items.filter((_, i) => i % Math.ceil(items.length / count) === 0);

export function assertValidRiver(river) {
  const { centerline: { stations, xy }, transects } = river;
  assert(xy.every(Number.isFinite), "the centerline has only numbers");
  assert.equal(stations[0], 0);
  assert(stations.every((station, i) => i === 0 || station > stations[i - 1]), "stations rise");
  assert.equal(stations.at(-1), river.length);
  for (const value of [river.length, river.area, river.leftBankLength + river.rightBankLength]) assert(value > 0);
  transects.flags.forEach((flag, i) => {
    const { widths, left, right, stations } = transects;
    assert(Math.abs(stations[i] - (i + 1) * stations[0]) < 1e-6, "transects are evenly spaced");
    if (flag === "open" || flag === "junction") return assert(Number.isNaN(widths[i]));
    assert(left[i] > 0 && right[i] > 0 && left[i] + right[i] === widths[i], "the sides add up to the width");
  });
  return river;
}

/** Every vertex of a line lies inside the polygon or on its edge, by the even-odd rule. */
export function assertInWater(line, shape, margin = 1e-3) {
  const rings = pathsOf(shape);
  for (const [x, y] of pointsOf(line)) {
    let inside = false;
    for (const r of rings) {
      for (let i = 0; i + 3 < r.length; i += 2) {
        if (
          (r[i + 1] > y) !== (r[i + 3] > y) && x < r[i] + (y - r[i + 1]) / (r[i + 3] - r[i + 1]) * (r[i + 2] - r[i])
        ) inside = !inside;
      }
    }
    assert(inside || rings.some((r) => nearestOn(r, [x, y]).distance < margin), `(${x}, ${y}) is on land`);
  }
}

/** Errors in percent against a made river: offset and width at the 95th percentile, and length. */
export function errorsAgainst(made, river, toPlane = (xy) => xy) {
  const line = toPlane(river.centerline.xy), { widths, xy } = river.transects;
  const offsets = spread(pointsOf(made.axis).map((point, i) => [point, made.widths[i]]), 300)
    .map(([point, width]) => nearestOn(line, point).distance / width);
  const widthErrors = spread(
    pointsOf(toPlane(xy)).map((point, i) => [point, widths[i]]).filter(([, width]) => width > 0),
    300,
  )
    .map(([point, width]) => Math.abs(width / made.widths[nearestOn(made.axis, point).segment] - 1));
  assert(widthErrors.length >= 10, "there are widths to compare");
  return {
    offset: 100 * quantile(offsets, 0.95),
    length: 100 * Math.abs(river.length / made.length - 1),
    width: 100 * quantile(widthErrors, 0.95),
  };
}

export const CLEAN = { offset: 0.5, length: 0.2, width: 0.5 };

export function assertMatches(made, river, limits = CLEAN, toPlane) {
  const errors = errorsAgainst(made, river, toPlane);
  for (const [name, limit] of Object.entries(limits)) assert(errors[name] <= limit, `${name} is ${errors[name]} % off`);
}

export const loopsOf = ({ links, nodes }) => links.length - nodes.length + 1;
export const tipsOf = ({ nodes }) => nodes.filter(({ degree }) => degree === 1).length;

export function assertConnected({ links, nodes }) {
  const group = nodes.map((_, i) => i), find = (i) => group[i] === i ? i : group[i] = find(group[i]);
  for (const { from, to } of links) group[find(from - 1)] = find(to - 1);
  assert.equal(new Set(nodes.map((_, i) => find(i))).size, 1, "the network is in one piece");
}
