import { describe, expect, it } from 'vitest';
import { lineOfKey, readDocument, readSettingValue } from '../../ts/io/document.js';
import { decodeText } from '../../ts/io/text.js';

describe('decodeText', () => {
  const text = '20 °C – 5 €';

  it.each([
    ['UTF-8', Buffer.from(text)],
    ['marked UTF-8', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from('20 \xb0C \x96 5 \x80', 'latin1')],
  ])('reads %s', (_, bytes) => {
    expect(decodeText(bytes)).toBe(text);
  });
});

describe('documents', () => {
  const yaml = [
    'materials:',
    '  s1.5: &steel',
    '    young: 2e5',
    '  copy: *steel',
    'loads:',
    '  - on: a',
    '  - on: y',
  ].join('\n');

  it('are YAML or JSON', async () => {
    const materials = { 's1.5': { young: 2e5 }, copy: { young: 2e5 } };
    const expected = { materials, loads: [{ on: 'a' }, { on: 'y' }] };
    expect(await readDocument(yaml, 'a.yaml')).toEqual(expected);
    expect(await readDocument(JSON.stringify(expected), 'a.json')).toEqual(expected);
  });

  it.each([
    ['a: 1\nb: 2\na: 3', /^model:3: .*unique/],
    ['{\n"a": 1\n"b": 2\n}', /^model:[23]: /],
    ['a: 1\n---\nb: 2', /^model:2: .*second document/],
    ['a: !unknown 1', /^model:1: /],
    ['a: *missing', /^model.*missing/],
    ['# nothing', /^model: the file is empty/],
  ])('refuse %j', async (text, message) => {
    await expect(readDocument(text, 'model')).rejects.toThrow(message);
  });

  it.each([
    ['loads.1.on', 7],
    ['loads.1.pressure', 7],
    ['materials.s1.5.young', 3],
    ['materials.copy.young', 3],
    ['solver', undefined],
  ])('have %s on line %s', async (key, line) => {
    expect(await lineOfKey(yaml, key)).toBe(line);
  });

  it('give the values of settings', async () => {
    expect(await readSettingValue('{ x: 1e-3, on: top }', 'a')).toEqual({ x: 0.001, on: 'top' });
    await expect(readSettingValue('[1,', 'loads')).rejects.toThrow(/^--set loads: /);
  });
});
