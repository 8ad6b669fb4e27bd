// Formats all code, or with --check fails if any is unformatted.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './lib/project.mjs';

const check = process.argv.includes('--check');
const cpp = ['wasm', 'native', 'test', 'scripts']
  .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, String(file))))
  .filter((file) => /\.(h|hpp|cpp)$/.test(file) && !file.includes('.generated.'));

run('oxfmt', check ? ['--check'] : []);
run('clang-format', [...(check ? ['--dry-run', '--Werror'] : ['-i']), ...cpp]);
