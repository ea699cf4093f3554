// Between stations and places.
import { unpackNumbers, unpackPaths } from "./unpack.js";

/** The index of the last of some rising values that is no more than `value`; 0 if there is none. */
export function indexBelow(values, value) {
  let low = 0, high = values.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** A line with a station at each vertex. */
export class Track {
  constructor(xy, stations) {
    this.xy = xy;
    this.stations = stations;
    this.start = stations[0];
    this.end = stations.at(-1);
  }

  static unpack(scene) {
    return new Track(unpackPaths(scene.track.path, scene)[0].xy, unpackNumbers(scene.track.stations));
  }

  /** A line whose stations are its length on the plane, times `metres`. */
  static along(xy, metres) {
    const stations = new Float64Array(xy.length / 2);
    for (let i = 2; i < xy.length; i += 2) {
      stations[i / 2] = stations[i / 2 - 1] + metres * Math.hypot(xy[i] - xy[i - 2], xy[i + 1] - xy[i - 1]);
    }
    return new Track(xy, stations);
  }

  pointAt(station) {
    const { xy, stations } = this, i = Math.min(stations.length - 2, indexBelow(stations, station));
    const share = Math.max(0, Math.min(1, (station - stations[i]) / (stations[i + 1] - stations[i]) || 0));
    return [0, 1].map((axis) => xy[2 * i + axis] + share * (xy[2 * i + 2 + axis] - xy[2 * i + axis]));
  }

  /** The station nearest to a place, and its distance on the plane. */
  nearest(x, y) {
    const { xy, stations } = this;
    let least = Infinity, station = this.start;
    for (let i = 0; i < stations.length - 1; i++) {
      const dx = xy[2 * i + 2] - xy[2 * i],
        dy = xy[2 * i + 3] - xy[2 * i + 1],
        px = x - xy[2 * i],
        py = y - xy[2 * i + 1];
      const share = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy) || 0));
      const square = (px - share * dx) ** 2 + (py - share * dy) ** 2;
      if (square < least) [least, station] = [square, stations[i] + share * (stations[i + 1] - stations[i])];
    }
    return { station, distance: Math.sqrt(least) };
  }

  /** The stretches that lie in a box, as pairs of stations. */
  within({ west, south, east, north }) {
    const { xy, stations } = this, stretches = [];
    for (let i = 0; i < stations.length - 1; i++) {
      const x = xy[2 * i], y = xy[2 * i + 1], dx = xy[2 * i + 2] - x || 1e-12, dy = xy[2 * i + 3] - y || 1e-12;
      if (Math.max(x, x + dx) < west || Math.min(x, x + dx) > east) continue;
      const a = (west - x) / dx, b = (east - x) / dx, c = (south - y) / dy, d = (north - y) / dy;
      const enters = Math.max(0, Math.min(a, b), Math.min(c, d)), leaves = Math.min(1, Math.max(a, b), Math.max(c, d));
      if (enters > leaves) continue;
      const length = stations[i + 1] - stations[i], end = stations[i] + leaves * length;
      if (enters === 0 && stretches.length) stretches.at(-1)[1] = end;
      else stretches.push([stations[i] + enters * length, end]);
    }
    return stretches;
  }
}
