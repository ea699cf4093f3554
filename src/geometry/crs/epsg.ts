// The EPSG table, of which no more is loaded than a question needs.

/** A system as `epsg-index` holds it. */
export interface EpsgEntry {
  code: string;
  kind: string;
  name: string;
  wkt: string | null;
  proj4: string | null;
  unit: string | null;
}

/** The whole table, by code: 8 MB of JSON. */
export async function epsgTable(): Promise<Record<string, EpsgEntry>> {
  const table: { default: unknown } = await import("epsg-index/all.json", { with: { type: "json" } });
  return table.default as Record<string, EpsgEntry>;
}

/** The entry for a code. */
export async function epsgEntry(code: number): Promise<EpsgEntry | undefined> {
  try {
    return (await import(`epsg-index/s/${code}.json`, { with: { type: "json" } })).default;
  } catch {
    // A bundler cannot follow the computed name, so only the whole table can say that a code does not exist.
    return (await epsgTable())[code];
  }
}
