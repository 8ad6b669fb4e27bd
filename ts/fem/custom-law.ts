import { LawKind, type Abi, type LawHandle } from '../kernel/abi.generated.js';
import type { LawInstance } from '../kernel/law-module.js';
import { eigenpairs } from '../mesh/small-matrix.js';
import { InputError } from '../model/errors.js';

/** A user's law, ready to run. */
export interface CustomLaw extends LawInstance {
  /** The time over which it is loaded. A viscous law has no stiffness but for a given time step. */
  duration: number;
}

const UNIT_STIFFNESS = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1);
const PROBING_STEPS = 100;

/** The solvers take their scale from an elasticity, which here is the orthotropic part of the initial tangent. */
export function createCustomLaw(abi: Abi, law: CustomLaw, expansion: number, key: string): LawHandle {
  const module = abi.moduleCreate(law.run);
  const create = (stiffness: Float64Array): LawHandle =>
    abi.lawCreate(LawKind.custom, stiffness, expansion, 0, module, Float64Array.of(law.variables));

  const probe = create(UNIT_STIFFNESS);
  const [virgin, tangent] = [new Float64Array(abi.lawStateSize(probe)), new Float64Array(36)];
  abi.lawUpdate(probe, virgin, new Float64Array(6), law.duration / PROBING_STEPS, 0, virgin.slice(), tangent);
  abi.release(probe);

  const axes = [0, 1, 2];
  const normal = axes.flatMap((row) =>
    axes.map((column) => (tangent[6 * row + column] + tangent[6 * column + row]) / 2),
  );
  const shear = axes.map((axis) => tangent[7 * (axis + 3)] / 2);
  const moduli = [...eigenpairs(Float64Array.from(normal)).map(({ value }) => value), ...shear];
  if (Math.min(...moduli) > 1e-12 * Math.max(...moduli)) return create(Float64Array.of(...normal, ...shear));
  throw new InputError(
    key,
    'the law is not stiff against every strain at the start. It must set all six components of point.stress, ' +
      'even for a plane model or a bar. Check its moduli too, and its tangent if it gives one.',
  );
}
