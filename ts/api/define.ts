import type { Definition } from '../fem/definition.js';
import type { Files } from '../io/files.js';
import { buildMesh } from '../mesh/build.js';
import { createMesh } from '../mesh/create.js';
import type { Mesh } from '../mesh/mesh.js';
import type { ValidModel } from '../model/types.js';
import { loadLaws, type LawSources } from './custom-laws.js';
import { withTables } from './tables.js';

async function meshOf({ mesh, space }: ValidModel, files: Files): Promise<Mesh> {
  if (!('file' in mesh)) return createMesh(mesh, space);
  const { readMeshFile } = await import('../io/mesh-formats.js');
  return buildMesh(await files.read('mesh.file', mesh.file, 'mesh', readMeshFile), space);
}

async function surfacesOf({ tools }: ValidModel, files: Files): Promise<Definition['surfaces']> {
  const surfaces: Definition['surfaces'] = new Map();
  for (const [name, { shape }] of Object.entries(tools)) {
    if (!('file' in shape)) continue;
    const { readStl } = await import('../io/stl-reader.js');
    surfaces.set(name, await files.read(`tools.${name}.shape.file`, shape.file, 'surface', readStl));
  }
  return surfaces;
}

/** Makes or reads all that a model names. Readers are loaded on demand, since most models need none. */
export async function define(
  model: ValidModel,
  files: Files,
  laws?: Omit<LawSources, 'files'>,
  mesh?: Mesh,
): Promise<Definition> {
  return {
    model: await withTables(model, files),
    surfaces: await surfacesOf(model, files),
    mesh: mesh ?? (await meshOf(model, files)),
    laws: await loadLaws(model, { ...laws, files }),
  };
}
