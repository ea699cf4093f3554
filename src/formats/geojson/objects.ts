import { InputError } from "../../errors.ts";
import { collectionOf, type GeometryOrFault } from "../assemble.ts";
import { setProperty } from "../fields.ts";
import type { Source } from "../format.ts";
import type { Feature, Value } from "../layer.ts";
import { checkLimit, LIMITS } from "../limits.ts";
import { CoordinateReader, type Coordinates } from "./coordinates.ts";
import { crsFromMember } from "./crs_member.ts";
import { geometryOf } from "./geometry.ts";
import { CLOSE_ARRAY, CLOSE_OBJECT, END, JsonCursor, OPEN_ARRAY, OPEN_OBJECT } from "./json_cursor.ts";

/** The members of any GeoJSON object. What kind it is may only be known at its end. */
export interface Members {
  type?: string;
  id?: Value;
  /** Its own system, or else its geometry's. Null where it says that none is known. */
  crs?: string | null;
  properties?: Feature["properties"];
  geometry?: GeometryOrFault;
  geometries?: GeometryOrFault;
  coordinates?: Coordinates;
  /** What makes it no feature at all. */
  fault?: string;
}

/** One pass over the features of a file: a FeatureCollection, a Feature or a geometry, or any number in a row. */
export class ObjectReader {
  private readonly cursor: JsonCursor;
  private readonly coordinates: CoordinateReader;

  constructor(source: Source) {
    this.cursor = new JsonCursor(source);
    this.coordinates = new CoordinateReader(this.cursor);
  }

  /** The members of each feature or bare geometry. `checkCrs` is given the system of each collection that has one. */
  *features(checkCrs?: (crs: string | null) => void): Generator<Members> {
    const { cursor } = this;
    while (cursor.peek() !== END) {
      if (cursor.peek() !== OPEN_OBJECT) cursor.fail("a GeoJSON object or the end of the file");
      const members: Members = {};
      let isCollection = false;
      for (let more = cursor.enter(CLOSE_OBJECT); more; more = cursor.next(CLOSE_OBJECT)) {
        const key = cursor.key();
        if (key !== "features" || cursor.peek() !== OPEN_ARRAY) this.member(key, members);
        else {
          isCollection = true;
          for (let more = cursor.enter(CLOSE_ARRAY); more; more = cursor.next(CLOSE_ARRAY)) yield this.object();
        }
      }
      if (isCollection) {
        if (members.crs !== undefined) checkCrs?.(members.crs);
      } else if (members.type?.toLowerCase() === "featurecollection") {
        throw new InputError(`${cursor.place()}: the FeatureCollection has no "features" array. Export it again.`);
      } else yield members;
    }
  }

  private object(): Members {
    const { cursor } = this, members: Members = {};
    if (cursor.peek() !== OPEN_OBJECT) {
      cursor.skip();
      return { fault: "it is not a JSON object" };
    }
    for (let more = cursor.enter(CLOSE_OBJECT); more; more = cursor.next(CLOSE_OBJECT)) {
      this.member(cursor.key(), members);
    }
    return members;
  }

  private member(key: string, members: Members): void {
    const { cursor } = this;
    if (key === "type") members.type = String(cursor.value());
    else if (key === "id") members.id = cursor.value();
    else if (key === "crs") members.crs = crsOf(cursor.json(), cursor);
    else if (key === "coordinates") members.coordinates = this.coordinates.read();
    else if (key === "geometry") members.geometry = this.geometry(members);
    else if (key === "geometries" && cursor.peek() === OPEN_ARRAY) members.geometries = this.geometries(members);
    else if (key === "properties" && cursor.peek() === OPEN_OBJECT) members.properties = this.properties();
    else cursor.skip();
  }

  private geometry(owner: Members): GeometryOrFault {
    const { cursor } = this;
    if (cursor.peek() !== OPEN_OBJECT) return cursor.value() === null ? null : "its geometry is not a JSON object";
    const members = this.object();
    if (members.crs !== undefined) owner.crs = members.crs;
    return Object.keys(members).length === 0 ? null : asGeometry(members);
  }

  private geometries(owner: Members): GeometryOrFault {
    const { cursor } = this, all: GeometryOrFault[] = [];
    let vertices = 0;
    for (let more = cursor.enter(CLOSE_ARRAY); more; more = cursor.next(CLOSE_ARRAY)) {
      const geometry = this.geometry(owner);
      if (geometry && typeof geometry === "object") vertices += geometry.xy.length / 2;
      if (vertices > LIMITS.vertices) checkLimit("vertices", vertices, cursor.place());
      all.push(geometry);
    }
    return collectionOf(all);
  }

  private properties(): Feature["properties"] {
    const { cursor } = this, properties = {};
    for (let more = cursor.enter(CLOSE_OBJECT); more; more = cursor.next(CLOSE_OBJECT)) {
      setProperty(properties, cursor.key(), cursor.value());
    }
    return properties;
  }
}

/** The geometry of a feature, or the one that a bare geometry is. */
export function geometryIn(members: Members): GeometryOrFault {
  if (members.fault) return members.fault;
  if (members.geometry !== undefined) return members.geometry;
  return members.type?.toLowerCase() === "feature" ? null : asGeometry(members);
}

function asGeometry({ type, coordinates, geometries }: Members): GeometryOrFault {
  if (type?.toLowerCase() !== "geometrycollection") return geometryOf(type, coordinates);
  return geometries === undefined ? 'its GeometryCollection has no "geometries"' : geometries;
}

/** The system in the JSON text of a `crs` member. Null where it says that no system is known. */
export function crsOf(json: string, cursor: JsonCursor): string | null {
  const crs = crsFromMember(json);
  if (crs !== undefined) return crs;
  throw new InputError(
    `${cursor.place()}: the "crs" member names no coordinate system. Remove it, and give the system with --crs.`,
  );
}
