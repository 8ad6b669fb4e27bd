import type { Definition } from '../fem/definition.js';
import { createMesh } from '../mesh/create.js';
import { InputError } from '../model/errors.js';
import type { ValidModel } from '../model/types.js';

/** Makes or reads all that a model names. */
export async function define(model: ValidModel): Promise<Definition> {
  if ('file' in model.mesh) throw new InputError('mesh.file', '"file" is not built yet.');
  return { model, mesh: createMesh(model.mesh, model.space), surfaces: new Map() };
}
