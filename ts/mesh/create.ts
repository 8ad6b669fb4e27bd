import type { Space } from '../model/space.js';
import type { MeshDefinition } from '../model/types.js';
import { buildMesh } from './build.js';
import { annulusSource } from './generators/annulus.js';
import { boxSource } from './generators/box.js';
import { inlineSource } from './generators/inline.js';
import type { Mesh } from './mesh.js';

/** The mesh that a model defines by itself. For one in a file, give what its reader returns to `buildMesh`. */
export function createMesh(definition: Exclude<MeshDefinition, { file: string }>, space: Space, key = 'mesh'): Mesh {
  if ('box' in definition) return buildMesh(boxSource(definition.box, `${key}.box`), space);
  if ('annulus' in definition) return buildMesh(annulusSource(definition.annulus, `${key}.annulus`), space);
  return buildMesh(inlineSource(definition, key), space);
}
