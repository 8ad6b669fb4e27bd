import type { MeshSource } from '../mesh/source.js';
import { InputError } from '../model/errors.js';
import type { InputFile } from './files.js';
import { decodeText } from './text.js';

interface MeshFormat {
  name: string;
  extension: string;
  /** Matches the start of the text. */
  opening: RegExp;
  /** Each reader is loaded when it is needed. */
  read: (file: InputFile) => Promise<MeshSource>;
}

const FORMATS: readonly MeshFormat[] = [
  {
    name: 'Gmsh',
    extension: '.msh',
    opening: /^\s*\$(MeshFormat|Comments|NOD)\b/,
    read: async (file) => (await import('./gmsh/read.js')).readGmsh(file),
  },
  {
    name: 'Abaqus and CalculiX',
    extension: '.inp',
    opening: /^\s*\*[*a-z]/i,
    read: async (file) => (await import('./inp/read.js')).readInp(file),
  },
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
  if (format) return format.read(file);
  throw new InputError(
    path,
    'this is not a mesh in a known format. Save it as a Gmsh .msh, an Abaqus .inp or a .vtu file.',
  );
}
