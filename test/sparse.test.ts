import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import type { Context } from '../ts/kernel/backend.js';
import { Scope } from '../ts/kernel/vector.js';
import { openContext } from '../ts/node/backends.js';

const SETTINGS = { seed: 6, numRuns: 60 };

/** Noise in [-1, 1). Values have no useful shrinking, so a seed stands for all of them. */
function noise(seed: number): () => number {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) | 0) / 2 ** 31;
}

const problems = fc.integer({ min: 1, max: 150 }).chain((nodeCount) =>
  fc.record({
    nodeCount: fc.constant(nodeCount),
    blockSize: fc.integer({ min: 1, max: 4 }),
    groups: fc.array(fc.uniqueArray(fc.nat(nodeCount - 1), { maxLength: 4 }), { maxLength: nodeCount, size: 'max' }),
    dimension: fc.nat(3),
    symmetric: fc.boolean(),
    single: fc.boolean(),
    count: fc.integer({ min: 1, max: 30 }),
    unit: fc.constantFrom(1e-60, 1, 2e11, 1e60),
    seed: fc.integer(),
  }),
);

type Problem = typeof problems extends fc.Arbitrary<infer Value> ? Value : never;
type Entry = [row: number, column: number, value: number];

/** Random couplings under a dominant diagonal, which `sign` multiplies: so its signs are those of the eigenvalues. */
function dominantEntries(problem: Problem, sign: (row: number) => number = () => 1): Entry[] {
  const { nodeCount, blockSize, groups, symmetric, unit, seed } = problem;
  const random = noise(seed);
  const diagonal = new Float64Array(nodeCount * blockSize).fill(1);
  const entries: Entry[] = [];
  for (const group of groups) {
    const unknowns = group.flatMap((node) => Array.from({ length: blockSize }, (_, i) => node * blockSize + i));
    for (const [at, row] of unknowns.entries()) {
      for (const column of unknowns.slice(0, at)) {
        const value = random();
        entries.push([row, column, unit * value], [column, row, unit * (symmetric ? value : random())]);
        diagonal[row]++;
        diagonal[column]++;
      }
    }
  }
  diagonal.forEach((value, row) => entries.push([row, row, sign(row) * unit * value]));
  return entries;
}

/** Holds about a tenth of the unknowns, and ties a fifth to earlier ones. */
function randomReduction(size: number, random: () => number) {
  let count = 0;
  const equations = Int32Array.from({ length: size }, () => {
    const kind = random();
    if (kind < -0.8) return -1;
    return kind > 0.6 && count > 0 ? Math.floor(((random() + 1) / 2) * count) : count++;
  });
  return { equations, coefficients: Float64Array.from(equations, () => (random() < 0 ? -1 : 1) + random() / 2) };
}

const noReduction = (size: number) => ({
  equations: Int32Array.from({ length: size }, (_, unknown) => unknown),
  coefficients: new Float64Array(size).fill(1),
});

describe.each(['native', 'wasm'] as const)('the sparse factor (%s)', (backend) => {
  let context: Context;
  beforeAll(async () => {
    context = await openContext({ backend });
  });
  afterAll(() => context.close());

  function factorize(
    problem: Problem,
    entries: Entry[],
    reduction = noReduction(problem.nodeCount * problem.blockSize),
  ) {
    const { abi } = context;
    const { nodeCount, blockSize, groups, dimension, symmetric, single, seed } = problem;
    const offsets = new Int32Array(groups.length + 1);
    groups.forEach((group, at) => (offsets[at + 1] = offsets[at] + group.length));
    const matrix = abi.matrixCreate(nodeCount, blockSize, offsets, Int32Array.from(groups.flat()));
    const [rows, columns, values] = [0, 1, 2].map((field) => entries.map((entry) => entry[field]));
    abi.matrixAdd(matrix, Int32Array.from(rows), Int32Array.from(columns), Float64Array.from(values));
    const coordinates = Float64Array.from({ length: nodeCount * dimension }, noise(seed));
    const factor = abi.factorCreate(matrix, reduction.equations, reduction.coefficients, coordinates);
    return { factor, pivots: abi.factorCompute(factor, symmetric, single) };
  }

  it('recovers displacements that obey the holds and ties from their loads', () => {
    const property = fc.property(problems, (problem) => {
      const size = problem.nodeCount * problem.blockSize;
      const random = noise(~problem.seed);
      const entries = dominantEntries(problem);
      const { equations, coefficients } = randomReduction(size, random);
      const exact = new Float64Array(size * problem.count);
      const loads = new Float64Array(exact.length);
      for (let first = 0; first < exact.length; first += size) {
        const free = Array.from({ length: size }, random);
        equations.forEach((equation, at) => (exact[first + at] = equation < 0 ? 0 : coefficients[at] * free[equation]));
        for (const [row, column, value] of entries) loads[first + row] += value * exact[first + column];
      }

      const { factor, pivots } = factorize(problem, entries, { equations, coefficients });
      expect(pivots).toEqual({ negativePivots: 0, nullUnknown: -1 });
      const vector = new Scope(context.abi).vector(loads);
      context.abi.factorSolve(factor, vector.handle, vector.handle);
      const error = vector.read().reduce((worst, value, at) => Math.max(worst, Math.abs(value - exact[at])), 0);
      expect(error).toBeLessThan(problem.single ? 1e-4 : 1e-12);
    });
    fc.assert(property, SETTINGS);
  });

  it('counts the negative eigenvalues', () => {
    const property = fc.property(problems, fc.integer({ min: 1, max: 7 }), (problem, period) => {
      const entries = dominantEntries({ ...problem, symmetric: true }, (row) => (row % period === 0 ? -1 : 1));
      const negativePivots = Math.ceil((problem.nodeCount * problem.blockSize) / period);
      expect(factorize(problem, entries).pivots).toEqual({ negativePivots, nullUnknown: -1 });
    });
    fc.assert(property, SETTINGS);
  });

  it('names an unknown that has no stiffness', () => {
    const property = fc.property(problems, fc.nat(), (problem, choice) => {
      const loose = choice % (problem.nodeCount * problem.blockSize);
      const entries = dominantEntries(problem).filter(([row, column]) => row !== loose && column !== loose);
      expect(factorize(problem, entries).pivots.nullUnknown).toBe(loose);
    });
    fc.assert(property, SETTINGS);
  });
});
