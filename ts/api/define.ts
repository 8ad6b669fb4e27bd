import type { Definition } from '../fem/definition.js';
import type { Files } from '../io/files.js';
import { createMesh } from '../mesh/create.js';
import { InputError } from '../model/errors.js';
import type { ValidModel } from '../model/types.js';

/** Makes or reads all that a model names. */
export async function define(model: ValidModel, files: Files): Promise<Definition> {
  const mesh =
    'file' in model.mesh
      ? await files.read('mesh.file', model.mesh.file, 'mesh', ({ path }) => {
          throw new InputError(path, 'mesh files are not built yet.');
        })
      : createMesh(model.mesh, model.space);
  return { model, mesh, surfaces: new Map() };
}
