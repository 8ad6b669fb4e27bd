import { basename, dirname } from 'node:path';
import { convertDeck } from '../../api/convert-deck.js';
import { lineOfKey, readDocument, readSettingValue } from '../../io/document.js';
import { decodeText } from '../../io/text.js';
import { InputError } from '../../model/errors.js';
import { splitSetting, withSetting } from '../../model/settings.js';
import type { Model } from '../../model/types.js';
import { filesFrom, readModelBytes } from '../files.js';

/** A model as its file and the command's settings give it, not yet validated. */
export interface ModelFile {
  model: Model;
  /** Those of converting a deck. */
  warnings: string[];
  /** Adds the file and line to an error about one of the model's keys. */
  locate(error: InputError): Promise<InputError>;
}

async function readDeckFile(path: string): Promise<ModelFile> {
  const deck = await convertDeck(basename(path), { readFile: filesFrom(dirname(path)) });
  return { ...deck, locate: async (error) => deck.locate(error) };
}

async function readDocumentFile(path: string): Promise<ModelFile> {
  const text = decodeText(readModelBytes(path));
  return {
    model: (await readDocument(text, path)) as Model,
    warnings: [],
    async locate(error) {
      const line = await lineOfKey(text, error.key);
      return line === undefined ? error : new InputError(`${path}:${line}`, error.message, { cause: error });
    },
  };
}

export async function readModelFile(path: string, settings: readonly string[] = []): Promise<ModelFile> {
  const changes = settings.map(splitSetting);
  const file = await (/\.inp$/i.test(path) ? readDeckFile(path) : readDocumentFile(path));
  let model: unknown = file.model;
  for (const change of changes)
    model = withSetting(model, change.path, await readSettingValue(change.text, change.path));
  return {
    model: model as Model,
    warnings: file.warnings,
    locate: async (error) =>
      changes.some((change) => `${error.key}.`.startsWith(`${change.path}.`)) ? error : file.locate(error),
  };
}
