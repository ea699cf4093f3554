// The tables and triggers that GeoPackage 1.3 prescribes.
import { quoted } from "./database.ts";

/** "GPKG", the version, and the tables that every file has. */
export const CORE = `
PRAGMA application_id = 0x47504B47;
PRAGMA user_version = 10300;
CREATE TABLE gpkg_spatial_ref_sys (
  srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
  organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE gpkg_contents (
  table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
  last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
  min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
CREATE TABLE gpkg_geometry_columns (
  table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
  geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
  z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
CREATE TABLE gpkg_extensions (
  table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL, definition TEXT NOT NULL, scope TEXT NOT NULL,
  UNIQUE (table_name, column_name, extension_name));
INSERT INTO gpkg_spatial_ref_sys VALUES
  ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
  ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);`;

/** The name, definition and scope under which a spatial index is declared. */
export const RTREE_EXTENSION = ["gpkg_rtree_index", "http://www.geopackage.org/spec120/#extension_rtree", "write-only"];

/** The triggers by which a GIS keeps the index up to date. They call its functions, so they go in after the rows. */
export function indexTriggers(index: string, table: string, keyColumn: string, geometryColumn: string): string {
  const [rtree, key, shape] = [index, keyColumn, geometryColumn].map(quoted);
  const present = `(NEW.${shape} NOT NULL AND NOT ST_IsEmpty(NEW.${shape}))`;
  const absent = `(NEW.${shape} IS NULL OR ST_IsEmpty(NEW.${shape}))`;
  const same = `OLD.${key} = NEW.${key}`, renumbered = `OLD.${key} != NEW.${key}`;
  const box = ["MinX", "MaxX", "MinY", "MaxY"].map((limit) => `ST_${limit}(NEW.${shape})`).join(", ");
  const add = `INSERT OR REPLACE INTO ${rtree} VALUES (NEW.${key}, ${box});`;
  const drop = `DELETE FROM ${rtree} WHERE id = OLD.${key};`;
  return [
    ["insert", "INSERT", present, add],
    ["update1", `UPDATE OF ${shape}`, `${same} AND ${present}`, add],
    ["update2", `UPDATE OF ${shape}`, `${same} AND ${absent}`, drop],
    ["update3", "UPDATE", `${renumbered} AND ${present}`, `${drop} ${add}`],
    ["update4", "UPDATE", `${renumbered} AND ${absent}`, `DELETE FROM ${rtree} WHERE id IN (OLD.${key}, NEW.${key});`],
    ["delete", "DELETE", `OLD.${shape} NOT NULL`, drop],
  ].map(([name, event, condition, action]) =>
    `CREATE TRIGGER ${quoted(`${index}_${name}`)} AFTER ${event} ON ${quoted(table)} WHEN ${condition}
     BEGIN ${action} END;`
  ).join("\n");
}
