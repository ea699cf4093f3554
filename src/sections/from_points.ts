// Sections from surveyed points.
import { sideOf } from "../formats/sides.ts";
import { type Frame, inRangeOfDegrees } from "../geometry/frame.ts";
import { boundsOf } from "../geometry/geometry.ts";
import { norm } from "../geometry/line.ts";
import { areCrossed, type Draft, failed, frameFor, type Survey, turn } from "./draft.ts";
import { type LengthUnit, METRES, type SurveyOptions } from "./options.ts";
import type { Marks, Panel } from "./section.ts";
import type { Points } from "./survey_table.ts";

/** Points that go back by more than this share of a section's width are out of order. */
const MOST_BACKTRACK = 0.05;
/** A section narrower than this many metres, at coordinates that could be degrees, is in degrees. */
const LEAST_WIDTH = 0.02;
/** What loggers and GIS write for a missing height. */
const NO_DATA = [-9999, -99999, -32768];

/** Makes sections of points. Those of a `drawn` line are in order whichever way it bends. */
export async function surveyOfPoints(
  sections: Points[],
  crs: string | undefined,
  options: SurveyOptions,
  drawn = false,
): Promise<Survey> {
  const places = sections.map(({ x, y, fault }) => {
    const xy = new Float64Array(2 * x.length).map((_, i) => (i % 2 ? y : x)[i >> 1]);
    return !fault && xy.length > 0 && xy.every(Number.isFinite) ? xy : undefined;
  });
  const frame = await frameFor(places.filter((xy) => xy !== undefined), crs), warnings = new Set<string>();
  const drafts = sections.map((points, s) => {
    const { units, offset } = points;
    if (options.zUnit && options.zUnit !== "m" && offset.length && !units.offset && !options.offsetUnit) {
      warnings.add("Heights are in feet, and offsets were taken as metres. If they are feet, give --offset-unit ft.");
    }
    if (units.z && options.zUnit && (units.z === "m") !== (options.zUnit === "m")) {
      warnings.add(`The header gives heights in ${units.z}, so --z-unit was not used for them.`);
    }
    return points.fault ? failed(points.name, points.fault) : draftOf(points, places[s], frame, options, drawn);
  });
  return { drafts, crs, frame, warnings: [...warnings] };
}

/** A header's unit counts, but only an option can say which foot it is. */
function factorOf(header: LengthUnit | undefined, option: LengthUnit | undefined): number {
  return METRES[header === "ft" && option === "us-ft" ? option : header ?? option ?? "m"];
}

function draftOf(
  points: Points,
  places: Float64Array | undefined,
  frame: Frame | undefined,
  { sortPoints, zUnit, offsetUnit }: SurveyOptions,
  drawn: boolean,
): Draft {
  const { name, reach, units, station } = points, notes: string[] = [];
  const hasOffsets = points.offset.length > 0 && points.offset.every(Number.isFinite);
  if (!hasOffsets && !places) {
    const at = (points.offset.length ? points.offset : points.x.map((x, i) => x + points.y[i])).findIndex(Number.isNaN);
    return failed(name, `Its point ${at + 1} has no position. Complete or remove that row.`);
  }
  if (!places && points.x.some(Number.isFinite)) notes.push("Some points lack x or y, so it has no place on the map.");
  const across = hasOffsets ? points.offset : alongChord(frame!.toPlane(places!), sortPoints);
  const order = [...across.keys()];
  if (sortPoints) order.sort((a, b) => across[a] - across[b]);
  else if (hasOffsets && across[0] > across.at(-1)!) order.reverse();
  const xy = places && new Float64Array(places.length).map((_, i) => places[2 * order[i >> 1] + i % 2]);
  const back = order.reduce((total, at, i) => total + (i && Math.max(0, across[order[i - 1]] - across[at])), 0);
  if (!hasOffsets && back > MOST_BACKTRACK * (across[order.at(-1)!] - across[order[0]])) {
    if (!drawn) return failed(name, "Its points go back and forth. Name each section, or give --sort-points.");
    notes.push("Its line turns back on itself.");
  }
  const offsetFactor = factorOf(units.offset, offsetUnit), zFactor = factorOf(units.z, zUnit);
  const offsets = hasOffsets
    ? Float64Array.from(order, (i) => across[i] * offsetFactor)
    : frame!.stations(frame!.toPlane(xy!));
  const width = offsets[offsets.length - 1];
  if (!hasOffsets && width > 0 && width < LEAST_WIDTH && inRangeOfDegrees(boundsOf(xy!))) {
    return failed(name, "Its coordinates look like degrees. Give their system, as in --crs EPSG:4326.");
  }
  if (points.z.some((z) => NO_DATA.includes(z))) notes.push("Heights such as -9999 were taken as no data.");
  const z = Float64Array.from(order, (i) => NO_DATA.includes(points.z[i]) ? NaN : points.z[i] * zFactor);
  const draft: Draft = { name, reach, offsets, z, xy, marks: {}, notes, pointwise: !drawn };
  // A station that changes from point to point runs across the river.
  if (Number.isFinite(station[0]) && station.every((other) => other === station[0] || Number.isNaN(other))) {
    draft.station = station[0] * factorOf(units.station, offsetUnit);
  }
  order.forEach((at, i) => {
    for (const word of points.mark[at]?.split("+") ?? []) {
      const mark = markOf(word);
      if (mark) draft.marks[mark] = i;
    }
  });
  const panels = order.map((at, i): Panel => ({ from: offsets[i], manning: points.manning[at] }))
    .filter(({ manning }) => !Number.isNaN(manning ?? NaN));
  if (panels.some(({ manning }) => !(manning > 0))) return failed(name, "A Manning's n is not above 0. Correct it.");
  if (panels.length > 0) draft.roughness = panels;
  if (areCrossed(draft)) {
    turn(draft);
    notes.push("Its marks run from right to left, so it was turned.");
  }
  return draft;
}

/** Each point's position along the line from the first to the last or, if they are `mixed`, between the outermost. */
function alongChord(plane: Float64Array, mixed = false): number[] {
  const indices = Array.from({ length: plane.length / 2 }, (_, i) => i);
  const apart = (a: number, b: number): number =>
    norm(plane[2 * a] - plane[2 * b], plane[2 * a + 1] - plane[2 * b + 1]);
  const farthest = (from: number): number => indices.reduce((a, b) => apart(from, b) > apart(from, a) ? b : a);
  const to = mixed ? farthest(0) : indices.length - 1, from = mixed ? farthest(to) : 0, length = apart(from, to) || 1;
  const dx = plane[2 * to] - plane[2 * from], dy = plane[2 * to + 1] - plane[2 * from + 1];
  return indices.map((i) => (plane[2 * i] * dx + plane[2 * i + 1] * dy) / length);
}

function markOf(word: string): keyof Marks | undefined {
  if (word === "") return undefined;
  if (/^(?:bed|thalweg|talweg|tw|invert)$/i.test(word.trim())) return "bed";
  const side = sideOf(word.replace(/toe|top/i, ""));
  return side && `${side}${/toe/i.test(word) ? "Toe" : "Bank"}`;
}
