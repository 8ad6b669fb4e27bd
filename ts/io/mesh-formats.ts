import type { MeshSource } from '../mesh/source.js';
import { InputError } from '../model/errors.js';
import type { InputFile } from './files.js';
import { decodeText } from './text.js';

interface MeshFormat {
  name: string;
  extension: string;
  /** Matches the start of the text. */
  opening: RegExp;
  /** Absent for a format that is known only to be refused by name. Each reader is loaded when it is needed. */
  read?: (file: InputFile) => Promise<MeshSource>;
}

const FORMATS: readonly MeshFormat[] = [
  {
    name: 'Gmsh',
    extension: '.msh',
    opening: /^\s*\$(MeshFormat|Comments|NOD)\b/,
    read: async (file) => (await import('./gmsh/read.js')).readGmsh(file),
  },
  { name: 'Abaqus and CalculiX', extension: '.inp', opening: /^\s*\*[*a-z]/i },
  {
    name: 'VTU',
    extension: '.vtu',
    opening: /<VTKFile\b/,
    read: async (file) => (await import('./vtu/read.js')).readVtu(file),
  },
];

/** Reads a mesh in the format that its content shows, or else its extension. */
export function readMeshFile(file: InputFile): Promise<MeshSource> {
  const { path, bytes } = file;
  if (bytes.length === 0) throw new InputError(path, 'the file is empty. Save the mesh again.');
  const start = decodeText(bytes.subarray(0, 1024));
  const format =
    FORMATS.find(({ opening }) => opening.test(start)) ??
    FORMATS.find(({ extension }) => path.toLowerCase().endsWith(extension));
  if (format?.read) return format.read(file);
  const problem = format ? `${format.name} meshes are not read yet` : 'this is not a mesh in a known format';
  throw new InputError(path, `${problem}. Save the mesh as a Gmsh .msh file.`);
}
