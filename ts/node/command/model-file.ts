import { lineOfKey, readDocument, readSettingValue } from '../../io/document.js';
import { decodeText } from '../../io/text.js';
import { InputError } from '../../model/errors.js';
import { splitSetting, withSetting } from '../../model/settings.js';
import type { Model } from '../../model/types.js';
import { readModelBytes } from '../files.js';

/** A model as its file and the command's settings give it, not yet validated. */
export interface ModelFile {
  model: Model;
  /** Adds the file and line to an error about one of the model's keys. */
  locate(error: InputError): Promise<InputError>;
}

export async function readModelFile(path: string, settings: readonly string[] = []): Promise<ModelFile> {
  if (/\.inp$/i.test(path)) {
    throw new InputError(path, 'Abaqus and CalculiX decks are not read yet. Write the model in YAML or JSON.');
  }
  const text = decodeText(readModelBytes(path));
  const changes = settings.map(splitSetting);
  let model = await readDocument(text, path);
  for (const change of changes)
    model = withSetting(model, change.path, await readSettingValue(change.text, change.path));
  return {
    model: model as Model,
    async locate(error) {
      const set = changes.some((change) => `${error.key}.`.startsWith(`${change.path}.`));
      const line = set ? undefined : await lineOfKey(text, error.key);
      return line === undefined ? error : new InputError(`${path}:${line}`, error.message, { cause: error });
    },
  };
}
