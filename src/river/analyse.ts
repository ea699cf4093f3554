// From a river's channel to all its figures.
import { Shore } from "../core/shore.ts";
import { type Ridge, smoothRidge } from "../core/voronoi.ts";
import { Ruler, vertexOf, withoutRepeats } from "../geometry/line.ts";
import { spreadOf } from "../geometry/statistics.ts";
import { timed } from "../profile.ts";
import { lineIn } from "./along.ts";
import { analyseBends } from "./bends.ts";
import type { Channel, Context } from "./channel.ts";
import { heightsAt, heightsFromBanks, type Profile, slopesAt, sortedProfile } from "./heights.ts";
import { equalDistance, evenlySpaced, stretchesOf } from "./lines.ts";
import { meandersOf } from "./meanders.ts";
import { type Measurement, sinuosityClass } from "./measurement.ts";
import { measureNetwork } from "./network.ts";
import { centerlineKind, SMOOTHING } from "./options.ts";
import type { Bank } from "./river.ts";
import { spectrumOf } from "./spectrum.ts";
import { medianDiameter } from "./stations.ts";
import { findSteps } from "./steps.ts";
import { type PlacedPoints, placePoints } from "./survey.ts";
import { measureWidths } from "./widths.ts";

/** The default window for the slope, in widths. */
const SLOPE_WIDTHS = 5;
/** A long profile's points belong to a river within this many widths of its line, and other points within this many. */
const PROFILE_WIDTHS = 3, FEATURE_WIDTHS = 20;

/** What a river comes with, besides its channel. */
export interface Extras {
  /** The user's lines near it, in the plane. */
  lines?: Float64Array[];
  /** Those of its banks or rings that have heights, in the plane. */
  banks: Bank[];
  /** The points of the options of these names, in the river's coordinates. */
  longProfile?: Float64Array;
  features?: Float64Array;
}

/** Measures a channel. Only inside `withCore`. */
export function analyse(
  channel: Channel,
  extras: Extras,
  context: Context,
): Omit<Measurement, "name" | "crs" | "crsName" | "warnings"> {
  const { frame, options } = context, { smoothing = SMOOTHING } = options, width = medianDiameter(channel.ridge);
  const rulerOf = (xy: Float64Array): Ruler => new Ruler(xy, frame.stations(xy));
  const given = extras.lines && lineIn(channel, extras.lines, options.reverse ?? false);
  const source: Ridge = given
    ? { xy: given.xy, radii: new Float64Array(given.xy.length / 2).fill(width / 2) }
    : channel.ridge;
  const ridge = timed("smooth", () => smoothRidge(source, given ? 0 : smoothing, channel)),
    smoothed = rulerOf(ridge.xy);
  const raw = (): Ruler => rulerOf(withoutRepeats(source.xy, width / 1e4));
  // Lengths and stations are those of `line`; `written` is the same line with the points that were asked for.
  const line = given || options.centerline === "voronoi" ? raw() : smoothed, written = writtenLine(line, context);

  // A pair's sides keep their labels. A polygon's are as seen along the line.
  const against = given?.against ?? false, swapped = channel.caps ? channel.mirrored : against;
  const stand = options.transectLine === "unsmoothed"
    ? raw()
    : options.transectLine === "smoothed" && line !== smoothed
    ? smoothed
    : options.transectSpan
    ? written
    : line;
  const transects = timed(
    "transects",
    () => measureWidths(channel, { line: stand, width, given: Boolean(given), against, swapped }, context),
  );
  const widths = spreadOf(transects.widths), typical = widths.median || width;

  const { curvature, bends } = timed("bends", () => analyseBends(ridge.xy, smoothed.along, ridge.radii));
  const profile = profileOf(line, extras, typical, context), { length } = line;
  const sinuosity = Math.max(1, length / frame.distance(...vertexOf(line.xy, 0), ...vertexOf(line.xy, -1)));
  const [left, right] = swapped ? ["right", "left"] as const : ["left", "right"] as const;
  return {
    length,
    sinuosity: Number.isFinite(sinuosity) ? sinuosity : NaN,
    sinuosityClass: sinuosityClass(sinuosity),
    area: channel.area,
    leftBankLength: channel.bankLengths[Number(swapped)],
    rightBankLength: channel.bankLengths[Number(!swapped)],
    width: widths,
    decimals: frame.decimals,
    centerline: {
      stations: written.along,
      xy: frame.fromPlane(written.xy),
      curvature: written === smoothed ? curvature : carried(curvature, smoothed, written),
      ...(profile && {
        z: heightsAt(profile, written.along),
        slope: slopesAt(profile, written.along, options.slopeWindow ?? SLOPE_WIDTHS * typical),
      }),
    },
    transects,
    meanders: timed("bends", () => meandersOf(bends, smoothed, ridge.radii, frame)),
    ...(options.spectrum !== false &&
      { spectrum: timed("spectrum", () => spectrumOf(smoothed, curvature, width, bends.length > 0)) }),
    ...(options.sinuosityWindow !== undefined && { stretches: stretchesOf(written, options.sinuosityWindow, frame) }),
    ...((options.steps ?? options.longProfile) && { steps: stepsOf(profile, typical, context) }),
    ...(extras.features && { features: featuresOn(line, extras.features, typical, context) }),
    ...(options.network &&
      { network: timed("network", () => measureNetwork(channel.whole ?? channel, smoothing, frame)) }),
    ...(options.outline &&
      {
        outline: {
          left: frame.fromPlane(channel[left]),
          right: frame.fromPlane(channel[right]),
          islands: channel.islands.map(frame.fromPlane),
        },
      }),
  };
}

function writtenLine(line: Ruler, { frame, options }: Context): Ruler {
  const { equalDistance: distance, points } = options;
  const kind = centerlineKind(options);
  if (kind === "equal-distance") return equalDistance(line, distance ?? 10, frame);
  return kind === "evenly-spaced" ? evenlySpaced(line, points ?? line.along.length) : line;
}

/** Values at the vertices of one line, at those of another that runs close to it. */
function carried(values: Float64Array, from: Ruler, to: Ruler): Float64Array {
  const ruler = new Ruler(from.xy);
  return new Shore(from.xy).nearest(to.xy).positions.map((position) => ruler.seek(position).valueOf(values));
}

function profileOf(line: Ruler, extras: Extras, width: number, context: Context): Profile | undefined {
  const given = context.options.longProfile;
  if (!given) {
    const z = heightsFromBanks(extras.banks, line.xy);
    return z && sortedProfile({ stations: line.along, z });
  }
  const placed = extras.longProfile && placePoints(extras.longProfile, line, PROFILE_WIDTHS * width, context);
  const profile = sortedProfile(
    placed
      ? { stations: placed.stations, z: Float64Array.from(placed.indices, (i) => given.z?.[i] ?? NaN) }
      : given as Profile,
  );
  if (profile.z.length > 1 && profile.stations[0] < line.length) return profile;
  context.notes.warn(
    "no-heights",
    "The long profile has no heights on this river. Check its coordinates and their system.",
  );
}

function stepsOf(profile: Profile | undefined, width: number, { notes, options }: Context): Measurement["steps"] {
  if (!profile && !options.longProfile) notes.warn("no-heights", "Steps need heights. Give them with --long-profile.");
  return profile && profile.z.length > 1 ? findSteps(profile, width, options) : [];
}

function featuresOn(line: Ruler, xy: Float64Array, width: number, context: Context): PlacedPoints {
  const reach = FEATURE_WIDTHS * width,
    placed = placePoints(xy, line, reach, context),
    kept = placed.indices.length,
    lost = xy.length / 2 - kept;
  // Where most are elsewhere, the file is one for many rivers.
  if (lost > 0 && (kept === 0 || lost <= kept)) {
    context.notes.warn(
      "features-left-out",
      `${lost} of the --features lie over ${reach.toFixed(0)} m from this river, and are left out.`,
    );
  }
  return placed;
}
