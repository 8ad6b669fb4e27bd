/** A surface of triangles that share their vertices. None is degenerate, and each turns anticlockwise seen from outside. */
export interface TriangleSurface {
  /** Three coordinates each. */
  vertices: Float64Array;
  /** Three vertices each. */
  triangles: Int32Array;
}
