import type { Mesh } from '../mesh/mesh.js';
import type { ValidModel } from '../model/types.js';

/** A valid model with all that it names at hand: no file is left to read. */
export interface Definition {
  model: ValidModel;
  mesh: Mesh;
}
