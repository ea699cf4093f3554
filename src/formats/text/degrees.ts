/** Geographic systems in wide use whose codes lie outside the block from 4120 to 4326. */
const OTHER_CODES = [4019, 4490, 4612, 4617, 4619, 4674, 4686, 4759, 4979, 6318, 6668, 7844];

/** Whether a coordinate system is plainly one of degrees. It needs no database, and so does not know them all. */
export function isDegrees(crs: string): boolean {
  const code = Number(/^\s*(?:EPSG:+)?(\d+)\s*$/i.exec(crs)?.[1]);
  return (code >= 4120 && code <= 4326) || OTHER_CODES.includes(code) ||
    /^\s*(?:GEOGC|WGS ?84\s*$)|CRS:?84|proj=(?:longlat|latlong)/i.test(crs);
}

/** Whether a position can be in degrees. Longitudes may run from 0 to 360. */
export function fitsDegrees(longitude: number, latitude: number): boolean {
  return latitude >= -90 && latitude <= 90 && longitude >= -180 && longitude <= 360;
}
