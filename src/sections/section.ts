// What a cross-section is.

/** The marks of a section, from left to right. */
export const MARKS = ["leftBank", "leftToe", "bed", "rightToe", "rightBank"] as const;

/** The vertex at each mark of a section. Several may share one. */
export interface Marks {
  /** The top of the left bank. */
  leftBank?: number;
  /** The foot of the left bank. */
  leftToe?: number;
  /** The lowest point between the banks. */
  bed?: number;
  /** The foot of the right bank. */
  rightToe?: number;
  /** The top of the right bank. */
  rightBank?: number;
}

/** A strip of a section that has one roughness. It ends where the next begins. */
export interface Panel {
  /** The offset at which it begins, in metres. The first panel also takes all that lies left of it. */
  from: number;
  /** Manning's n, in s/m^(1/3). */
  manning: number;
}

/** The ground along a line across a river, from left to right looking downstream. */
export interface Section {
  /** Its name, unique in a run. */
  name: string;
  /** Metres along its reach, rising downstream. */
  station?: number;
  /** The reach that it belongs to, where a file has several. */
  reach?: string;
  /** Metres across to each vertex. They never fall; two that are equal make a vertical wall. */
  offsets: Float64Array;
  /** The height of each vertex in metres; NaN in a gap. */
  z: Float64Array;
  /** x0, y0, x1, y1… of each vertex, in the input's coordinate system. */
  xy?: Float64Array;
  /** Its banks, toes and bed. */
  marks: Marks;
  /** Its roughness from left to right, where its file gives one. */
  roughness?: Panel[];
}
