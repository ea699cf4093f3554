// A triangle mesh as binary glTF 2.0.
import { Document, WebIO } from "npm:@gltf-transform/core@4.5.1";

/** Triangles in metres east, north and up from an origin that is near them, since glTF has only 32-bit numbers. */
export interface LocalMesh {
  name: string;
  xy: Float64Array;
  z: Float64Array;
  /** Three vertices each, anticlockwise seen from above. */
  triangles: Uint32Array;
  /** Kept in the `extras` of the scene and of its node. */
  extras: Record<string, unknown>;
}

/** The mesh as a .glb file, in which X is east, Y up and Z south. */
export function writeGlb({ name, xy, z, triangles, extras }: LocalMesh): Promise<Uint8Array> {
  const positions = new Float32Array(3 * z.length);
  for (let i = 0; i < z.length; i++) {
    positions[3 * i] = xy[2 * i];
    positions[3 * i + 1] = z[i];
    positions[3 * i + 2] = -xy[2 * i + 1];
  }
  const document = new Document(), buffer = document.createBuffer();
  const material = document.createMaterial("ground").setBaseColorFactor([0.55, 0.47, 0.36, 1]).setMetallicFactor(0);
  const primitive = document.createPrimitive()
    .setAttribute("POSITION", document.createAccessor("", buffer).setType("VEC3").setArray(positions))
    .setIndices(document.createAccessor("", buffer).setArray(triangles as Uint32Array<ArrayBuffer>))
    .setMaterial(material.setDoubleSided(true));
  const node = document.createNode(name).setMesh(document.createMesh(name).addPrimitive(primitive)).setExtras(extras);
  document.getRoot().setDefaultScene(document.createScene(name).addChild(node).setExtras(extras));
  return new WebIO().writeBinary(document);
}
