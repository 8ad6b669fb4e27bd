// Bundles the code that runs in a page: the report's viewer, as strings for `renderReport`.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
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
    // ASCII, as the rest of the bundle is.
    const text = readFileSync(join(folder, licence), 'utf8').replaceAll('©', '(c)');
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

const [script, style] = await Promise.all([bundle('ts/report/page/main.ts'), bundle('ts/report/page/style.css')]);
writeFileSync(
  join(root, 'ts/report/viewer.generated.ts'),
  `// Written by scripts/lib/pages.mjs.
export const SCRIPT: string = ${JSON.stringify(script)};
export const STYLE: string = ${JSON.stringify(style)};
`,
);
