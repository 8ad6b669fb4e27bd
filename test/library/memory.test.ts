import { expect, it } from 'vitest';
import { solveOn } from '../../ts/api/solve.js';
import { solve } from '../../ts/node/index.js';
import { node } from '../../ts/node/platform.js';
import { pressing } from '../support/pressing.js';

it('runs out of WASM memory as an ordinary error, after which the next solve works', async () => {
  // The estimate would refuse an oversized model at once, so the memory is used up behind its back.
  const openContext = async (options) => {
    const context = await node.openContext(options);
    const iterateCreate = () => context.abi.iterateCreate(2 ** 29, 5);
    return { ...context, abi: { ...context.abi, iterateCreate } };
  };
  await expect(solveOn({ ...node, openContext }, pressing(), { backend: 'wasm' })).rejects.toMatchObject({
    name: 'LatinError',
    code: 'memory',
  });
  expect((await solve(pressing(), { backend: 'wasm' })).status).toBe('converged');
});
