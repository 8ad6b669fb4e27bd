import { describe, expect, it } from 'vitest';
import { LawKind, type VectorHandle } from '../../ts/kernel/abi.generated.js';
import { BACKENDS, openAbi } from '../support/solving.js';

describe.each(BACKENDS)('the ABI on %s', (backend) => {
  it('refuses handles that are unknown, released or of another kind', async () => {
    const abi = await openAbi(backend);
    const [released, iterate] = [abi.vectorCreate(3), abi.iterateCreate(3, 1)];
    abi.release(released);
    for (const handle of [0, -1, 9999, released, Number(iterate)])
      expect(() => abi.vectorSize(handle as VectorHandle)).toThrow();
  });

  it('refuses wrong sizes and indices, and works on afterwards', async () => {
    const abi = await openAbi(backend);
    const vector = abi.vectorCreate(3);
    abi.vectorWrite(vector, Float64Array.of(1, 2, 2));
    expect(() => abi.vectorCreate(-1)).toThrow();
    expect(() => abi.vectorWrite(vector, new Float64Array(4))).toThrow();
    expect(() => abi.vectorRead(vector, new Float64Array(2))).toThrow();
    expect(() => abi.vectorSlice(vector, 2, 2)).toThrow();
    expect(() => abi.vectorDot(vector, abi.vectorCreate(4))).toThrow();
    expect(() => abi.matrixCreate(2, 2, Int32Array.of(0, 2), Int32Array.of(0, 2))).toThrow();
    expect(() => abi.lawCreate(LawKind.elastic, new Float64Array(5), 0, 0, 0, new Float64Array())).toThrow();
    expect(abi.vectorDot(vector, vector)).toBe(9);
  });

  it('keeps a released vector alive for its slices', async () => {
    const abi = await openAbi(backend);
    const vector = abi.vectorCreate(3);
    abi.vectorWrite(vector, Float64Array.of(1, 3, 4));
    const slice = abi.vectorSlice(vector, 1, 2);
    abi.release(vector);
    expect(abi.vectorDot(slice, slice)).toBe(25);
  });
});
