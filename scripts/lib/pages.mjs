// Bundles the code that runs in a page: the report's viewer, as strings for `renderReport`, and the playground.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from './project.mjs';

/** The licences of the packages that went into a bundle, as a comment. @param {string[]} inputs */
function noticesOf(inputs) {
  const names = new Set(inputs.flatMap((path) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []));
  const notices = [...names].map((name) => {
    const folder = join(root, 'node_modules', name);
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} has no licence file to bundle with it.`);
    // One letter beyond ASCII would double the memory of every report's string.
    const text = readFileSync(join(folder, licence), 'utf8').replaceAll('©', '(c)').replace(/[“”]/g, '"');
    return `/*! ${name}\n\n${text.replaceAll('*/', '* /')}*/\n`;
  });
  return notices.join('');
}

/** One minified script or style sheet. @param {string} entry @param {import('esbuild').Format} format */
async function bundle(entry, format = 'iife') {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format,
    target: 'es2022',
    legalComments: 'none',
    metafile: true,
    write: false,
  });
  return noticesOf(Object.keys(metafile.inputs)) + outputFiles[0].text;
}

async function bundleViewer() {
  const [script, style] = await Promise.all([bundle('ts/report/page/main.ts'), bundle('ts/report/page/style.css')]);
  const lines = [
    '// Written by scripts/lib/pages.mjs.',
    `export const SCRIPT: string = ${JSON.stringify(script)};`,
    `export const STYLE: string = ${JSON.stringify(style)};`,
  ];
  writeFileSync(join(root, 'ts/report/viewer.generated.ts'), `${lines.join('\n')}\n`);
}

async function bundlePlayground() {
  const read = (/** @type {string} */ path) => readFileSync(join(root, path), 'utf8');
  // A custom law needs the compiler, which the page does not hold.
  const examples = readdirSync(join(root, 'examples')).filter(
    (name) => name.endsWith('.yaml') && !read(`examples/${name}`).includes('custom:'),
  );
  const options = examples.map((name) => `<option>${name}</option>`).join('');
  const files = {
    'index.html': read('ts/playground/index.html').replace('<!-- examples -->', options),
    'starter.yaml': read('ts/playground/starter.yaml'),
    'page.js': await bundle('ts/playground/page.ts', 'esm'),
    'worker.js': await bundle('ts/playground/worker.ts', 'esm'),
    'style.css': await bundle('ts/playground/style.css'),
  };
  const folder = join(root, 'dist/site');
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

await Promise.all([bundleViewer(), bundlePlayground()]);
