// The files of dist that no compiler writes.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { fail, root } from './project.mjs';

/** Fills in ts/node/embedded-wasm.ts. */
export function embedWasm() {
  const wasm = join(root, 'binaries/latin.wasm');
  if (!existsSync(wasm)) return;
  const text = gzipSync(readFileSync(wasm), { level: 9 }).toString('base64');
  writeFileSync(join(root, 'dist/node/embedded-wasm.js'), `export const embeddedWasm = '${text}';\n`);
}

export async function writeSchema() {
  const { modelJsonSchema } = await import('../../dist/model/json-schema.js');
  writeFileSync(join(root, 'dist/model.schema.json'), `${JSON.stringify(modelJsonSchema())}\n`);
}

/** The name and licence of each library in a bundle. @param {string[]} inputs The bundle's sources. */
export function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  return [...folders].toSorted().map((folder) => {
    const read = (/** @type {string} */ name) => readFileSync(resolve(root, folder, name), 'utf8');
    const { name, version } = JSON.parse(read('package.json'));
    const licence = readdirSync(resolve(root, folder)).find((file) => /^licen[cs]e/i.test(file));
    return `${name} ${version}\n\n${read(licence ?? fail(`${name} is bundled, but has no licence file.`)).trim()}\n`;
  });
}

/** Keeps the licences of the libraries in the command's bundle. @param {string[]} inputs Its sources. */
export function writeNotices(inputs) {
  const notices = licencesOf(inputs);
  const heading = 'The latin command contains these libraries.\n';
  writeFileSync(join(root, 'dist/node/THIRD-PARTY-NOTICES.txt'), [heading, ...notices].join(`\n${'-'.repeat(80)}\n\n`));
}
