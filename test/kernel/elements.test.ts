import { describe, it } from 'vitest';
import { define } from '../../ts/api/define.js';
import { commitStep } from '../../ts/fem/commit.js';
import { Span } from '../../ts/fem/span.js';
import { Structure } from '../../ts/fem/structure.js';
import type { Model } from '../../ts/index.js';
import type { BackendName } from '../../ts/kernel/backend.js';
import { validateModel } from '../../ts/model/validate.js';
import { block, finite, hardening } from '../support/models.js';
import { BACKENDS, expectNear, openAbi } from '../support/solving.js';

/** Values that follow no pattern of the mesh. */
const scatter = (size: number, amplitude: number, seed: number): Float64Array =>
  Float64Array.from({ length: size }, (_, index) => amplitude * Math.sin(seed * (index + 1) ** 2));

/** Two elements, already distorted and yielded, whose next step the test imposes. */
async function distorted(backend: BackendName, dimension: number, loads: Model['loads'] = []) {
  const abi = await openAbi(backend);
  const model = {
    ...block([2, 1, 1].slice(0, dimension), [2, 1, 1].slice(0, dimension), hardening(200, 1000)),
    loads,
    analysis: finite(2),
  };
  const structure = new Structure(abi, await define(validateModel(model)));
  const {
    size,
    system,
    foundation: { scope },
  } = structure;
  const [{ handle }] = structure.blocks;
  const storage = { increments: scope.zeros(size), residuals: scope.zeros(size) };
  const first = new Span(structure, [0, 0.5], storage);
  first.increments.write(scatter(size, 0.05, 1));
  const { internal } = commitStep(structure, first, {
    block: () => abi.blockIntegrate(handle, first.handle, false, true),
    tool: () => undefined,
  });
  first.release();
  const span = new Span(structure, [0.5, 1], storage);

  const forces = (increment: Float64Array, of: 'elements' | 'loads' = 'elements'): Float64Array => {
    system.clear();
    span.increments.write(increment);
    span.residuals.clear();
    if (of === 'loads') span.addLoads(true);
    else abi.blockIntegrate(handle, span.handle, true, false);
    return span.residuals.read();
  };
  const expectExactTangent = (of: 'elements' | 'loads'): void => {
    const [increment, step] = [scatter(size, 0.04, 2), 1e-6];
    for (let unknown = 0; unknown < size; unknown++) {
      const [ahead, behind] = [step, -step].map((change) =>
        forces(increment.with(unknown, increment[unknown] + change), of),
      );
      forces(increment, of);
      const column = system.multiply(scope.vector(new Float64Array(size).with(unknown, 1)), scope.zeros(size));
      expectNear(
        column.read(),
        ahead.map((force, row) => (force - behind[row]) / (2 * step)),
        1e-6,
      );
    }
  };
  return { positions: structure.positions.read(), internal, forces, expectExactTangent };
}

describe.each(BACKENDS)('finite strain on %s', (backend) => {
  describe.each([
    ['quad4', 2],
    ['hex8', 3],
  ])('%s', (_, dimension) => {
    const turned = (vectors: Float64Array): Float64Array =>
      vectors.map((value, index) => [-vectors[index + 1], vectors[index - 1], value][index % dimension]);

    it('only turns its stresses, and so its forces, in a rigid turn of 90°', async () => {
      const { positions, internal, forces } = await distorted(backend, dimension);
      const turn = turned(positions).map((position, index) => position - positions[index]);
      expectNear(forces(turn), turned(internal), 1e-9);
    });

    it('has the tangent of finite differences in plastic flow', async () => {
      const { expectExactTangent } = await distorted(backend, dimension);
      expectExactTangent('elements');
    });

    it('has the tangent of finite differences for a following pressure', async () => {
      const { expectExactTangent } = await distorted(backend, dimension, [{ on: 'ymax', pressure: '50 + 10*x' }]);
      expectExactTangent('loads');
    });
  });
});
