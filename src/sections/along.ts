// Stations and sides from a line along the river.
import { withCore } from "../core/module.ts";
import { Shore } from "../core/shore.ts";
import { InputError } from "../errors.ts";
import { distancesAlong, norm, Ruler, withoutRepeats } from "../geometry/line.ts";
import { type Draft, SAME_PLACE, type Survey, turn } from "./draft.ts";

/** Gives each section the station at which a line crosses it, and turns it to run from left to right. */
export function placeAlong(survey: Survey, line: Float64Array): void {
  const { frame, drafts } = survey;
  if (!frame) throw new InputError("--along needs sections with x and y, and these have only offsets. Leave it out.");
  const plane = withoutRepeats(frame.toPlane(line), SAME_PLACE);
  if (plane.length < 4) throw new InputError("The line of --along has no length. Give the river's line.");
  const ruler = new Ruler(plane), stations = frame.stations(plane);
  let crossed = 0;
  withCore(() => {
    const shore = new Shore(plane);
    for (const draft of drafts) {
      if (draft.fault) continue;
      [draft.station, draft.reach] = [undefined, undefined];
      if (!draft.xy || draft.xy.length < 4) {
        draft.notes.push("It has no place on the map, and so no station.");
        continue;
      }
      const own = frame.toPlane(draft.xy), { at, crosses } = meetingOf(draft, own, shore);
      const section = new Ruler(own), position = shore.nearest(section.pointAt(at)).positions[0];
      draft.station = ruler.seek(position).valueOf(stations);
      if (crosses) draft.centre = section.valueOf(draft.offsets);
      else draft.notes.push("The line of --along does not cross it, so it has the nearest station.");
      crossed += Number(crosses);
      const [ax, ay] = ruler.pointAt(position - 0.01), [bx, by] = ruler.pointAt(position + 0.01);
      const span = section.length / 20, [lx, ly] = section.pointAt(at - span), [rx, ry] = section.pointAt(at + span);
      if ((bx - ax) * (ry - ly) - (by - ay) * (rx - lx) > 0) turn(draft);
    }
  });
  if (crossed === 0 && drafts.some(({ fault }) => !fault)) {
    throw new InputError("The line of --along crosses no section. Check that both have the right coordinate system.");
  }
  survey.guides = { bed: line };
}

/** How far along a section the line crosses it: nearest to its channel, if a bend brings the line back. */
function meetingOf({ marks, z }: Draft, own: Float64Array, shore: Shore): { at: number; crosses: boolean } {
  const along = distancesAlong(own), last = along.length - 1;
  const lowest = z.reduce((best, height, i) => height < z[best] || Number.isNaN(z[best]) ? i : best, 0);
  const hasShape = z.some((height) => height > z[lowest]);
  const between = (along[marks.leftBank ?? -1] + along[marks.rightBank ?? -1]) / 2;
  const channel = along[marks.bed ?? -1] ?? (between >= 0 ? between : hasShape ? along[lowest] : along[last] / 2);
  // Each segment is a little longer than itself, so that a line through a vertex is not missed.
  const starts = [...along.keys()].filter((i) => along[i + 1] > along[i]);
  const segments = starts.flatMap((i) => {
    const [x0, y0, x1, y1] = own.subarray(2 * i, 2 * i + 4), extra = SAME_PLACE / norm(x1 - x0, y1 - y0);
    return [x0 - extra * (x1 - x0), y0 - extra * (y1 - y0), x1 + extra * (x1 - x0), y1 + extra * (y1 - y0)];
  });
  const { offsets, distances } = shore.meetings(segments);
  const meetings = starts.flatMap((i, s) =>
    Array.from(distances.subarray(offsets[s], offsets[s + 1]), (distance) => along[i] + distance - SAME_PLACE)
  ).sort((a, b) => Math.abs(a - channel) - Math.abs(b - channel));
  return { at: meetings[0] ?? channel, crosses: meetings.length > 0 };
}
