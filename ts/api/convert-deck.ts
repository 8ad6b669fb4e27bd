import { Files, type ReadFile } from '../io/files.js';
import type { ConvertedDeck } from '../io/inp/convert.js';

export type { ConvertedDeck };

export interface ConvertDeckOptions {
  /** Gives the deck and the files that it includes. Pass the same to `solve`, which reads the mesh from them. */
  readFile: ReadFile;
}

/**
 * Restates an Abaqus or CalculiX deck as a model.
 * @throws InputError for what is wrong or not supported, naming its file and line.
 */
export async function convertDeck(path: string, options: ConvertDeckOptions): Promise<ConvertedDeck> {
  const { readDeck } = await import('../io/inp/convert.js');
  return readDeck(await new Files(options?.readFile).open(path, 'mesh', () => {}));
}
