// The columns of a feature table, and the types of their values.
import type { Field, Value } from "../layer.ts";
import { type Database, quoted } from "./database.ts";

/** What a pass over a table selects. */
export interface Columns {
  fields: Field[];
  /** The column that numbers the features, where there is one. */
  key?: string;
  /** The columns left out because they hold bytes. */
  binary: string[];
}

/** A key under such a name is the format's own row number; under another, such as COMID, it is the user's data. */
const ROW_NUMBER = /^(ogc_)?fid(_\d+)?$/i;
const TYPES: [declared: RegExp, type: Field["type"]][] = [
  [/^BOOL/i, "boolean"],
  [/^(DATETIME|TIMESTAMP)/i, "datetime"],
  [/^DATE/i, "date"],
  [/INT/i, "integer"],
  [/REAL|FLOA|DOUB|NUMERIC|DECIMAL/i, "real"],
];

/** The attributes of a table or view. */
export function columnsOf(database: Database, table: string, geometryColumn: string): Columns {
  const all = database.prepare("SELECT name, type, pk FROM pragma_table_xinfo(?) WHERE hidden <> 1").all(table)
    .map(({ name, type, pk }) => ({ name: String(name), type: String(type), pk }))
    .filter(({ name }) => name.toLowerCase() !== geometryColumn.toLowerCase());
  const key = all.find(({ pk, type, name }) => (pk || ROW_NUMBER.test(name)) && /^INTEGER$/i.test(type));
  const binary = all.filter(({ type }) => /^BLOB/i.test(type)).map(({ name }) => name), json = jsonOf(database, table);
  const fields = all
    .filter(({ name, pk }) => !binary.includes(name) && !(pk && name === key?.name && ROW_NUMBER.test(name)))
    .map(({ name, type }): Field => ({
      name,
      type: TYPES.find(([declared]) => declared.test(type))?.[1] ?? (json.includes(name) ? "json" : "text"),
    }));
  widen(database, table, fields);
  return { fields, key: key?.pk ? key.name : undefined, binary };
}

/** A stored value as its field's type has it. Integers arrive as bigint, so that text keeps all their digits. */
export function valueOf(stored: unknown, type: Field["type"]): Value {
  if (stored === null || stored instanceof Uint8Array) return null;
  if (type === "integer" || type === "real") return stored === "" ? null : Number(stored);
  if (type === "boolean") return stored === "" ? null : Number(stored) !== 0;
  return String(stored);
}

function jsonOf(database: Database, table: string): unknown[] {
  if (!database.prepare("SELECT 1 FROM sqlite_master WHERE name = 'gpkg_data_columns'").get()) return [];
  return database
    .prepare("SELECT column_name FROM gpkg_data_columns WHERE table_name = ? AND mime_type = 'application/json'")
    .all(table).map((row) => row.column_name);
}

/** SQLite lets any column hold anything, and a double cannot hold every 64-bit identifier: such fields get wider. */
function widen(database: Database, table: string, fields: Field[]): void {
  const numeric = fields.filter(({ type }) => type === "integer" || type === "real" || type === "boolean");
  if (!numeric.length) return;
  const needs = numeric.map(({ name }) => {
    const column = quoted(name), safe = Number.MAX_SAFE_INTEGER;
    return `max(CASE typeof(${column}) WHEN 'integer' THEN 2 * (${column} NOT BETWEEN -${safe} AND ${safe})
      WHEN 'real' THEN 1 WHEN 'text' THEN 2 * (${column} <> '') END)`;
  });
  const query = database.prepare(`SELECT ${needs.map((need, i) => `${need} AS n${i}`).join()} FROM ${quoted(table)}`);
  const found = query.get()!;
  numeric.forEach((field, i) => {
    if (found[`n${i}`]) field.type = found[`n${i}`] === 1 ? "real" : "text";
  });
}
