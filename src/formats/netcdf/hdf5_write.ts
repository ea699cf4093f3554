// Adds to a netCDF-4 file, in the form that the netCDF library would.
import { InputError } from "../../errors.ts";
import type { Source } from "../format.ts";
import { changedFile, hdf5, withMemory } from "./hdf5_library.ts";
import { allAttributes, CLASSES, dataSetsOf, NOT_COORDINATES, ONLY_A_DIMENSION } from "./hdf5_read.ts";
import type { Additions, NewAttributes, NewValues } from "./model.ts";

type Metadata = Parameters<typeof hdf5.create_dataset>[3];

/** A file with additions. `lengths` has those of the dimensions that it already holds. */
export function extendHdf5(source: Source, lengths: ReadonlyMap<string, number>, additions: Additions): Uint8Array {
  const lengthOf = (name: string): number => additions.dimensions.get(name) ?? lengths.get(name)!;
  return changedFile(source, (id) => {
    const paths = dataSetsOf(id);
    const used = additions.variables.flatMap(({ dimensions }) => dimensions);
    if (used.some((name) => !paths.includes(name) && !additions.dimensions.has(name))) {
      throw new InputError(`${source.name} is plain HDF5, whose dimensions have no names. Convert it with nccopy.`);
    }
    // Dimensions are numbered across all groups.
    let next = hdf5.get_names(id, "/", true).filter((path) => hdf5.get_type(id, path) === hdf5.H5G_DATASET)
      .reduce(
        (free, path) => Math.max(free, Number(allAttributes(id, path).get("_Netcdf4Dimid")?.[0] ?? -1) + 1),
        lengths.size,
      );
    for (const [name, length] of additions.dimensions) {
      addDataSet(id, name, new Int8Array(length), [length]);
      hdf5.set_scale(id, name, ONLY_A_DIMENSION + String(length).padStart(10));
      put(
        Int32Array.of(next++),
        [],
        (from, metadata) => hdf5.create_attribute(id, name, "_Netcdf4Dimid", from, metadata),
      );
    }
    for (const { name, dimensions, attributes, values } of additions.variables) {
      addDataSet(id, name, values, dimensions.map(lengthOf));
      dimensions.forEach((dimension, axis) => hdf5.attach_scale(id, name, dimension, axis));
      setAttributes(id, name, attributes);
    }
    for (const [name, attributes] of additions.attributes) {
      setAttributes(id, paths.includes(NOT_COORDINATES + name) ? NOT_COORDINATES + name : name || "/", attributes);
    }
  });
}

function addDataSet(id: bigint, name: string, values: NewValues, shape: number[]): void {
  put(values, shape, (from, metadata) => hdf5.create_dataset(id, name, from, metadata));
}

function setAttributes(id: bigint, path: string, attributes: NewAttributes): void {
  const present = hdf5.get_attribute_names(id, path);
  for (const [name, value] of Object.entries(attributes)) {
    if (present.includes(name)) hdf5.delete_attribute(id, path, name);
    const isText = typeof value === "string", values = isText ? new TextEncoder().encode(value || "\0") : value;
    put(values, isText ? [] : [values.length], (from, metadata) => {
      hdf5.create_attribute(id, path, name, from, isText ? { ...metadata, size: values.length } : metadata);
    });
  }
}

function put(values: NewValues, shape: number[], create: (from: bigint, metadata: Metadata) => void): void {
  const { string, float, integer } = CLASSES;
  const metadata = {
    type: values instanceof Uint8Array ? string : values instanceof Float64Array ? float : integer,
    size: values.BYTES_PER_ELEMENT,
    total_size: values.length,
    shape: shape.map(BigInt),
    maxshape: null,
    signed: true,
    littleEndian: true,
    vlen: false,
    cset: 0,
    track_order: true,
  };
  withMemory(values.byteLength, (pointer) => {
    hdf5.HEAPU8.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), pointer);
    create(BigInt(pointer), metadata);
  });
}
