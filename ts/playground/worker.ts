import { InputError, solve, type Model } from '../index.js';
import { lineOfKey, readDocument } from '../io/document.js';
import { sceneOf } from '../report/scene.js';
import type { Reply, Request } from './messages.js';

const reply = (message: Reply): void => postMessage(message);

/** A file of the package, two folders above this script. */
async function fetchBytes(path: string): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(new URL(`../../${path}`, import.meta.url));
  if (!response.ok) throw new Error('the playground has only the files of the examples');
  return new Uint8Array(await response.arrayBuffer());
}

async function run({ text, whole }: Request): Promise<void> {
  const model = (await readDocument(text, 'model')) as Model;
  let number = 0;
  const result = await solve(whole ? { ...model, solver: { window: 'all', ...model.solver } } : model, {
    wasm: await WebAssembly.compile(await fetchBytes('binaries/latin.wasm')),
    readFile: (path) => fetchBytes(`examples/${encodeURIComponent(path)}`),
    preview: true,
    onProgress({ preview, indicator }) {
      // While the first guess is being made there is only the initial state to show.
      if (preview && preview.time.length > 1)
        reply({ scene: sceneOf(preview), iteration: { number: ++number, indicator } });
    },
  });
  reply({ scene: sceneOf(result) });
}

async function describe(error: unknown, text: string): Promise<string> {
  const line = error instanceof InputError ? await lineOfKey(text, error.key) : undefined;
  const message = error instanceof Error ? error.message : String(error);
  return line === undefined ? message : `Line ${line}: ${message}`;
}

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  run(data).catch(async (error: unknown) => reply({ fault: await describe(error, data.text) }));
});
