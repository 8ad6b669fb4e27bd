import { expect } from 'vitest';
import { InputError } from '../../ts/model/errors.js';
import { bytesOf, inputFile, randomNumbers } from './files.js';

/** With LATIN_FUZZ_SECONDS each parser is fuzzed for that long, and not for a fixed number of runs. */
const SECONDS = Number(process.env.LATIN_FUZZ_SECONDS ?? 0);
const SEED = Number(process.env.LATIN_FUZZ_SEED ?? 1996);
const RUNS = 1500;

export const FUZZ_TIMEOUT = 1000 * (SECONDS + 120);

const WORDS = '0 1 2 3 -1 4.1 1e308 1e-320 1e999 2147483648 900000000000 9007199254740993 nan , ; " % $ .'.split(' ');
const INTEGERS = [0, 1, -1, 255, 2 ** 16, 2 ** 31 - 1, -(2 ** 31)];

function mutate(bytes, random) {
  const below = (count) => Math.floor(random() * count);
  const pick = (choices) => choices[below(choices.length)];
  const at = below(bytes.length);
  const splice = (length, inserted = []) =>
    Buffer.concat([bytes.subarray(0, at), Buffer.from(inserted), bytes.subarray(at + length)]);
  const replaceOne = (pattern, replacement) => {
    const text = bytes.toString('latin1');
    const found = [...text.matchAll(pattern)];
    if (found.length === 0) return bytes;
    const { index, 0: old } = pick(found);
    return Buffer.from(text.slice(0, index) + replacement(old, found) + text.slice(index + old.length), 'latin1');
  };
  return pick([
    () => splice(1, [below(256)]),
    () => splice(4, new Uint8Array(Int32Array.of(pick(INTEGERS)).buffer)),
    () => splice(1 + below(16)),
    () => splice(0, bytes.subarray(below(bytes.length)).subarray(0, below(200))),
    () => bytes.subarray(0, at),
    () => replaceOne(/[\w.+-]+/g, () => pick(WORDS)),
    () => replaceOne(/-?[\d.]+/g, (_, numbers) => pick(numbers)[0]),
    () => replaceOne(/.*\n/g, (line, lines) => pick(['', line + line, pick(lines)[0]])),
  ])();
}

/**
 * Damages samples at random. Each must be refused with an InputError, or else give a result that passes `check`.
 * Both must happen, or the damage is not reaching far.
 */
export async function expectRobust(samples, read, check) {
  const random = randomNumbers(SEED);
  const deadline = performance.now() + 1000 * SECONDS;
  let [results, refusals] = [0, 0];
  for (let run = 0; SECONDS > 0 ? performance.now() < deadline : run < RUNS; run++) {
    let bytes = bytesOf(samples[run % samples.length]);
    do bytes = mutate(bytes, random);
    while (random() < 0.5);
    try {
      check(await read(inputFile('damaged', bytes)));
      results++;
    } catch (cause) {
      refusals++;
      if (cause instanceof InputError) continue;
      throw new Error(`Run ${run} of seed ${SEED} failed on this file, in base64: ${bytes.toString('base64')}`, {
        cause,
      });
    }
  }
  if (SECONDS > 0) console.info(`${results} results, ${refusals} refusals`);
  expect(Math.min(results, refusals)).toBeGreaterThan(0);
}
