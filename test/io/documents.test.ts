import { describe, expect, it } from 'vitest';
import { readDocument } from '../../ts/io/document.js';

const tenfold = (level) => `a${level + 1}: &a${level + 1} { <<: [${`*a${level},`.repeat(10)}] }`;

describe('a model file', () => {
  it.each([
    ['{"loads": [{}, {\n"on": "a:\\"",\n"on": 2}]}', /^model:3: loads.1.on: this key is given twice/],
    ['mesh:\n  box: 1\n  box: 2', /^model:3: mesh.box: this key is given twice/],
    ['mesh:\n  box:\n    size: [1, 2\n    cells: 3', /^model:4: mesh.box.*not valid YAML/],
    ['title: a\rmaterials:\r  steel: *iron', /^model:3: materials.steel: the alias \*iron/],
    ['loads: &all [*all]', /^model:1: loads.0: the alias \*all/],
    ['mesh: {{ box: 1 }}', /^model:1: mesh: a key here is not a plain name/],
    ['a\0:\0', /UTF-16 without a byte-order mark/],
  ])('%j is refused with its line and key', async (text, message) => {
    await expect(readDocument(text, 'model')).rejects.toThrow(message);
  });

  it.each([
    ['nesting in JSON', '['.repeat(1e5) + ']'.repeat(1e5), /nested more than 64/],
    ['nesting in YAML', '- '.repeat(1e5), /nested more than 64/],
    [
      'aliases that multiply',
      ['a0: &a0 { x: 1 }', ...Array.from({ length: 12 }, (_, level) => tenfold(level))].join('\n'),
      /^model:7: a6.*aliases/,
    ],
    ['the size of YAML', `title: ${'a'.repeat(2 ** 23)}`, /more than 8 MiB must be plain JSON/],
  ])('is refused past the limit on %s', async (_, text, message) => {
    await expect(readDocument(text, 'model')).rejects.toThrow(message);
  });

  it('may use one anchor hundreds of times', async () => {
    const document = await readDocument(`a: &a { x: 1 }\nb:\n${'  - { <<: *a, y: 2 }\n'.repeat(500)}`, 'model');
    expect(document.b).toEqual(Array.from({ length: 500 }, () => ({ x: 1, y: 2 })));
  });
});
