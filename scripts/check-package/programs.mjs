// Programs that a user might write. Each solves the indentation and prints an `Outcome` as JSON.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../lib/project.mjs';

/** @typedef {{ status: string, backend: string, force: number, native?: { reason?: string } }} Outcome */

export const MODEL = readFileSync(join(root, 'examples/edge-worker/model.json'), 'utf8');

const SOLVE = `
latin.solve(model).then(({ status, stats, probes }) => {
  const force = probes.force[probes.force.length - 1];
  console.log(JSON.stringify({ status, backend: stats.backend, force, native: latin.nativeStatus() }));
});`;

// The expected error shows that the types arrived, and are not \`any\`.
const TYPED = `
const model: latin.Model = ${MODEL};
// @ts-expect-error
export const wrong: latin.Model = { ...model, space: 'flat' };
${SOLVE}`;

export const PROGRAMS = {
  'imports.mjs': `import * as latin from 'latin-fem';\nconst model = ${MODEL};${SOLVE}`,
  'requires.cjs': `const latin = require('latin-fem');\nconst model = ${MODEL};${SOLVE}`,
  'typed-import.mts': `import * as latin from 'latin-fem';${TYPED}`,
  'typed-require.cts': `import latin = require('latin-fem');${TYPED}`,
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, module: 'nodenext', target: 'es2022', types: [] },
    files: ['typed-import.mts', 'typed-require.cts'],
  }),
};
