// Writes docs/reference.md from the schema of the last build.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './lib/project.mjs';
import { referencePage } from './lib/reference-page.mjs';

const schema = JSON.parse(readFileSync(join(root, 'dist/model.schema.json'), 'utf8'));
writeFileSync(join(root, 'docs/reference.md'), referencePage(schema));
