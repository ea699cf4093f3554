// The yardstick: the least that any tool built on a triangulation must do. It finds no line and writes no file.
// It is run with --no-config, so that it pays for none of this project's imports.
import { Delaunay } from "npm:d3-delaunay@6.0.4";

const { features } = JSON.parse(Deno.readTextFileSync(Deno.args[0]));
const outline: [number, number][] = features[0].geometry.coordinates[0];
const xy = new Float64Array(2 * outline.length);
for (let i = 0; i < outline.length; i++) {
  xy[2 * i] = outline[i][0];
  xy[2 * i + 1] = outline[i][1];
}
console.log(new Delaunay(xy).triangles.length / 3);
