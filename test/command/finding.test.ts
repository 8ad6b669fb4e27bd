import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { referencePage } from '../../scripts/lib/reference-page.mjs';
import { modelJsonSchema } from '../../ts/model/json-schema.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');

let folder: string;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'latin-'))));
afterEach(() => rmSync(folder, { recursive: true }));

const latin = (...words: string[]) =>
  spawnSync(process.execPath, [join(ROOT, 'dist/node/latin.js'), ...words], { cwd: folder, encoding: 'utf8' });

describe('latin example', () => {
  it('lists every model with its title', () => {
    const { stdout } = latin('example');
    for (const file of readdirSync(join(ROOT, 'examples')).filter((name) => name.endsWith('.yaml')))
      expect(stdout).toMatch(new RegExp(`^  ${file.replace('.yaml', '')} +\\w`, 'm'));
  });

  it.each([
    ['spike', ['spike-billet.msh', 'spike-die.stl', 'spike.yaml']],
    ['custom-law', ['custom-law.yaml', 'von-mises-law.ts']],
  ])('copies %s with the files that it names, and no others', (name, files) => {
    expect(latin('example', name, 'new').status).toBe(0);
    expect(readdirSync(join(folder, 'new')).sort()).toEqual(files);
  });

  it('copies a folder', () => {
    expect(latin('example', 'edge-worker').status).toBe(0);
    expect(readFileSync(join(folder, 'edge-worker/worker.ts'), 'utf8')).toBe(read('examples/edge-worker/worker.ts'));
  });

  it('writes nothing where a file has been edited', () => {
    writeFileSync(join(folder, 'spike-die.stl'), 'mine');
    expect(latin('example', 'spike')).toMatchObject({ status: 2, stderr: expect.stringContaining('spike-die.stl') });
    expect(readdirSync(folder)).toEqual(['spike-die.stl']);
    expect(readFileSync(join(folder, 'spike-die.stl'), 'utf8')).toBe('mine');
  });

  it('answers an unknown name with the known ones', () => {
    expect(latin('example', 'nothing')).toMatchObject({ status: 2, stderr: expect.stringContaining('indentation') });
  });
});

describe('the schema', () => {
  it('is the same printed, shipped and in the source', () => {
    expect(JSON.parse(latin('schema').stdout)).toEqual(modelJsonSchema());
    expect(JSON.parse(read('dist/model.schema.json'))).toEqual(modelJsonSchema());
  });

  it('is what the reference shows; "npm run reference" renews that', () => {
    expect(read('docs/reference.md')).toBe(referencePage(modelJsonSchema()));
  });

  it('has all its descriptions in the reference, whose links all lead to one heading', () => {
    const page = referencePage(modelJsonSchema());
    const descriptions = JSON.stringify(modelJsonSchema()).match(/(?<="description":)"(?:\\.|[^"\\])*"/g) ?? [];
    expect(descriptions.length).toBeGreaterThan(100);
    for (const quoted of descriptions) expect(page).toContain(JSON.parse(quoted).replaceAll('|', '\\|'));
    const anchors = [...page.matchAll(/^#+ (.*)/gm)].map(([, title]) => title.toLowerCase().replaceAll(/\W/g, ''));
    for (const [, target] of page.matchAll(/\(#(.*?)\)/g))
      expect(anchors.filter((anchor) => anchor === target)).toHaveLength(1);
  });
});

it('describes every argument and option of every command in its help', () => {
  const commands = /^Commands:\n([^]*?)\n\n/m.exec(latin('--help').stdout)?.[1].match(/(?<=^ {2})(?!help)\w+/gm) ?? [];
  expect(commands).toEqual(expect.arrayContaining(['run', 'compile', 'example', 'schema']));
  for (const command of commands) {
    const { stdout } = latin('help', command);
    for (const [, argument] of stdout.split('\n')[0].matchAll(/[<[](?!options)(\w+)/g))
      expect(stdout).toMatch(new RegExp(`^  ${argument} {2,}\\S`, 'm'));
    for (const line of stdout.match(/^ {2}-.*/gm) ?? []) expect(line).toMatch(/\S {2,}\S/);
  }
});
