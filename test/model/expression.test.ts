import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compileExpression } from '../../ts/model/expression.js';
import { activeSpan, compileHistory, instantsOf } from '../../ts/model/history.js';

const evaluate = (source, values = [3, 2]) => compileExpression(source, ['x', 'y'], 'load')(values);

describe('expressions', () => {
  it.each([
    [4, 4],
    ['2*y - 1', 3],
    ['-x^2', -9],
    ['(-x)^2', 9],
    ['2^x^2', 512],
    ['y ^ -1 * 4', 2],
    ['1 - x - y', -4],
    ['12/x/y', 2],
    ['1.5e2 + .5', 150.5],
    ['cos(pi*x)^2', 1],
    ['max(-1, min(x, y, 5))', 2],
    ['atan2(0, -1)', Math.PI],
  ])('evaluates %s', (source, value) => {
    expect(evaluate(source)).toBeCloseTo(value, 12);
  });

  it('agrees with JavaScript on a polynomial', () => {
    const integer = fc.integer({ min: -99, max: 99 });
    const property = fc.property(integer, integer, integer, (a, x, y) => {
      expect(evaluate(`${a}*x^2 - y^3/4 + -x*y`, [x, y])).toBeCloseTo(a * x ** 2 - y ** 3 / 4 - x * y, 9);
    });
    fc.assert(property, { seed: 4 });
  });

  it.each([
    ['t', /"t" is not known here. Use x, y or pi/],
    ['sine(x)', /Did you mean "sin"/],
    ['constructor(x)', /no function "constructor"/],
    ['sin(x, y)', /takes 1 argument/],
    ['min(x)', /at least 2/],
    ['x.length', /only numbers/],
    ['x ? 1 : 2', /only numbers/],
    ['"1"', /not a number/],
    ['x > 1', /no operator >/],
    ['2 x', /one formula/],
    ['(x', /syntax is wrong/],
    ['x^', /exponent/],
    ['1/(x - 3)', /^load: .*at x = 3, y = 2 is Infinity/],
  ])('refuses %s', (source, message) => {
    expect(() => evaluate(source)).toThrow(message);
  });
});

describe('histories', () => {
  const sample = (history) => [0, 1, 2, 3, 5].map((time) => compileHistory(history, 4, 'history').at(time));

  it('ramp over the duration unless given', () => {
    expect(sample(undefined)).toEqual([0, 0.25, 0.5, 0.75, 1]);
    expect(sample('constant')).toEqual([1, 1, 1, 1, 1]);
    expect(sample('t^2')).toEqual([0, 1, 4, 9, 25]);
  });

  it('are linear between rows and level outside', () => {
    // prettier-ignore
    const table = [[1, 2], [3, 0], [4, 7]];
    expect(sample(table)).toEqual([2, 2, 1, 0, 7]);
    expect(compileHistory(table, 4, 'history').corners).toEqual([1, 3, 4]);
  });

  it('need their file read first', () => {
    expect(() => sample({ file: 'record.csv' })).toThrow(/^history: .*record\.csv/);
  });
});

describe('time', () => {
  it('starts at zero and ends exactly at the duration', () => {
    expect(instantsOf({ steps: 3, duration: 0.1 })).toEqual([0, 0.1 / 3, 0.2 / 3, 0.1]);
    for (const times of [
      [1, 2],
      [0, 1, 2],
    ])
      expect(instantsOf({ times, steps: 1, duration: 2 })).toEqual([0, 1, 2]);
  });

  it('is all active unless staged', () => {
    expect([{}, { release: 2 }, { during: [1, 3] }].map(activeSpan)).toEqual([
      [0, Infinity],
      [0, 2],
      [1, 3],
    ]);
  });
});
