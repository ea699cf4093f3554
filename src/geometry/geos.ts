// The one wrapper of GEOS (geos-wasm, LGPL). Geometries cross as WKB, and no pointer outlives a call.
import { InputError } from "../errors.ts";
import type { Geometry, Point } from "./geometry.ts";
import { readWkb, writeWkb } from "./wkb.ts";

/** How a buffer ends and turns; round unless stated. */
export interface BufferStyle {
  cap?: "round" | "flat" | "square";
  join?: "round" | "mitre" | "bevel";
}

/** Operations in the plane. Heights and measures are dropped, and an empty result is null. */
export interface Geos {
  /** The valid polygons that a polygon stands for. Where a ring overlaps itself, the overlap stays inside. */
  makeValid(polygon: Geometry): Geometry | null;
  /** Why and where a geometry is invalid; undefined if it is valid. */
  invalidity(geometry: Geometry): { reason: string; at: Point } | undefined;
  /** All the geometries as one, of the highest dimension among them. */
  union(geometries: readonly Geometry[]): Geometry | null;
  /** What two geometries share, of the lower dimension of the two: polygons that only touch share nothing. */
  intersection(a: Geometry, b: Geometry): Geometry | null;
  /** What is left of `a` outside `b`. */
  difference(a: Geometry, b: Geometry): Geometry | null;
  /** Everything within a distance; a negative one shrinks a polygon. */
  buffer(geometry: Geometry, distance: number, style?: BufferStyle): Geometry | null;
  /** Fewer vertices, within a tolerance, and with no ring lost or crossed. */
  simplify(geometry: Geometry, tolerance: number): Geometry | null;
  /** The line at a distance to the left, or to the right if that is negative. */
  offsetCurve(line: Geometry, distance: number): Geometry | null;
  /** Whether no point of `b` lies outside `a`. */
  covers(a: Geometry, b: Geometry): boolean;
}

type Pointer = number;
/** The C functions, whose arguments and results are all numbers, and the memory that they work in. */
type Library = Record<`GEOS${string}`, (...values: number[]) => number> & {
  Module: {
    HEAPU8: Uint8Array;
    _malloc(size: number): Pointer;
    _free(pointer: Pointer): void;
    getValue(pointer: Pointer, type: "i32"): number;
    UTF8ToString(pointer: Pointer): string;
  };
};

const CAPS = { round: 1, flat: 2, square: 3 }, JOINS = { round: 1, mitre: 2, bevel: 3 };
const DIMENSIONS = ["point", "line", "polygon"] as const;
const [COLLECTION, STRUCTURE_METHOD, QUARTER_SEGMENTS, MITRE_LIMIT] = [7, 1, 16, 5];

let loaded: Promise<Geos> | undefined;
let lastError = "";

/** Starts GEOS, once in each thread. */
export function loadGeos(): Promise<Geos> {
  return loaded ??= import("npm:geos-wasm@3.1.1").then(async (module) => {
    const start = module.default as unknown as (handlers: object) => Promise<Library>;
    return wrap(await start({ errorHandler: (message: string) => (lastError = message), noticeHandler() {} }));
  });
}

/** Owns what one operation allocates. */
class Scope {
  readonly #releases: (() => void)[] = [];
  constructor(readonly c: Library) {}

  /** Takes charge of a pointer from GEOS, where null means failure. */
  own(pointer: Pointer, release: (pointer: Pointer) => void = this.c.GEOSGeom_destroy): Pointer {
    if (!pointer) throw failure();
    this.#releases.push(() => release(pointer));
    return pointer;
  }

  allocate(bytes: number): Pointer {
    return this.own(this.c.Module._malloc(bytes), this.c.Module._free);
  }

  put(geometry: Geometry): Pointer {
    return this.#read(flatWkb(geometry));
  }

  putAll(geometries: readonly Geometry[]): Pointer {
    const members = geometries.map(flatWkb);
    const bytes = new Uint8Array(members.reduce((sum, { length }) => sum + length, 9));
    bytes.set([1, COLLECTION]);
    new DataView(bytes.buffer).setUint32(5, members.length, true);
    members.reduce((at, member) => (bytes.set(member, at), at + member.length), 9);
    return this.#read(bytes);
  }

  /** The parts of one kind in a result, of which it takes charge. */
  take(result: Pointer, type: Geometry["type"]): Geometry | null {
    const { c } = this, size = this.allocate(4);
    const wkb = this.own(c.GEOSGeomToWKB_buf(this.own(result), size), c.GEOSFree);
    const geometry = readWkb(c.Module.HEAPU8.subarray(wkb, wkb + c.Module.getValue(size, "i32")), type);
    if (geometry && (geometry.parts ?? geometry.paths).length === 2) delete geometry.multi;
    return geometry;
  }

  close(): void {
    for (const release of this.#releases.reverse()) release();
  }

  #read(bytes: Uint8Array): Pointer {
    const wkb = this.allocate(bytes.length);
    // Allocating may have grown the memory, so its view is taken afterwards.
    this.c.Module.HEAPU8.set(bytes, wkb);
    return this.own(this.c.GEOSGeomFromWKB_buf(wkb, bytes.length));
  }
}

function flatWkb(geometry: Geometry): Uint8Array {
  return writeWkb({ ...geometry, z: undefined, m: undefined });
}

function failure(): InputError {
  const cause = lastError.replace(/^\w+Exception: /, "").trim() || "it is too large";
  lastError = "";
  return new InputError(`the geometry cannot be processed: ${cause}. Repair it in a GIS, or cut it into reaches.`);
}

function wrap(c: Library): Geos {
  function scoped<T>(operation: (scope: Scope) => T): T {
    const scope = new Scope(c);
    try {
      return operation(scope);
    } finally {
      scope.close();
    }
  }
  function truth(answer: number): boolean {
    if (answer !== 0 && answer !== 1) throw failure();
    return answer === 1;
  }
  return {
    makeValid: (polygon) =>
      scoped((s) => {
        // The default method counts crossings, and would make an island of an overlap.
        const parameters = s.own(c.GEOSMakeValidParams_create(), c.GEOSMakeValidParams_destroy);
        c.GEOSMakeValidParams_setMethod(parameters, STRUCTURE_METHOD);
        c.GEOSMakeValidParams_setKeepCollapsed(parameters, 0);
        return s.take(c.GEOSMakeValidWithParams(s.put(polygon), parameters), "polygon");
      }),
    invalidity: (geometry) =>
      scoped((s) => {
        const out = s.allocate(8);
        if (truth(c.GEOSisValidDetail(s.put(geometry), 0, out, out + 4))) return undefined;
        const reason = c.Module.UTF8ToString(s.own(c.Module.getValue(out, "i32"), c.GEOSFree));
        const [x, y] = (s.take(c.Module.getValue(out + 4, "i32"), "point") ?? geometry).xy;
        return { reason, at: [x, y] };
      }),
    union: (geometries) =>
      scoped((s) => {
        const highest = DIMENSIONS.findLast((kind) => geometries.some(({ type }) => type === kind));
        return highest ? s.take(c.GEOSUnaryUnion(s.putAll(geometries)), highest) : null;
      }),
    intersection: (a, b) =>
      scoped((s) =>
        s.take(c.GEOSIntersection(s.put(a), s.put(b)), DIMENSIONS.find((kind) => kind === a.type || kind === b.type)!)
      ),
    difference: (a, b) => scoped((s) => s.take(c.GEOSDifference(s.put(a), s.put(b)), a.type)),
    buffer: (geometry, distance, { cap = "round", join = "round" } = {}) =>
      scoped((s) => {
        const style = [QUARTER_SEGMENTS, CAPS[cap], JOINS[join], MITRE_LIMIT];
        return s.take(c.GEOSBufferWithStyle(s.put(geometry), distance, ...style), "polygon");
      }),
    simplify: (geometry, tolerance) =>
      scoped((s) => s.take(c.GEOSTopologyPreserveSimplify(s.put(geometry), tolerance), geometry.type)),
    offsetCurve: (line, distance) =>
      scoped((s) =>
        s.take(c.GEOSOffsetCurve(s.put(line), distance, QUARTER_SEGMENTS, JOINS.round, MITRE_LIMIT), "line")
      ),
    covers: (a, b) => scoped((s) => truth(c.GEOSCovers(s.put(a), s.put(b)))),
  };
}
