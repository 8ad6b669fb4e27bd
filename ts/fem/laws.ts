import { FlowCurve, LawKind, type Abi, type LawHandle } from '../kernel/abi.generated.js';
import { cross, inSpace, solveDense, unit } from '../mesh/dense.js';
import { InputError } from '../model/errors.js';
import type { Elastic, Material, Plastic } from '../model/types.js';

/** The normal block of the stiffness, row by row, and then the shear moduli xy, yz and xz. */
function stiffnessOf(elastic: Elastic): Float64Array {
  const thrice = (value: number): number[] => [value, value, value];
  const { young, poisson, shear } =
    'shear' in elastic
      ? elastic
      : {
          young: thrice(elastic.young),
          poisson: thrice(elastic.poisson),
          shear: thrice(elastic.young / (2 + 2 * elastic.poisson)),
        };
  const axes = [0, 1, 2];
  const compliance = axes.map((row) =>
    axes.map((column) => (row === column ? 1 : -poisson[row + column - 1]) / young[Math.min(row, column)]),
  );
  const normal = axes.flatMap((column) =>
    solveDense(
      compliance,
      axes.map((row) => Number(row === column)),
    ),
  );
  return Float64Array.of(...normal, shear[0], shear[2], shear[1]);
}

function flowCurveOf(plastic: Plastic, key: string): number[] {
  if ('swift' in plastic)
    return [FlowCurve.swift, plastic.swift.strength, plastic.swift.offset, plastic.swift.exponent];
  if ('tensileTest' in plastic) throw new InputError(`${key}.tensileTest`, 'the file has not been read.');
  if ('table' in plastic) {
    const rows = plastic.table.flatMap(([strain, stress], index) => {
      const next = plastic.table.at(index + 1);
      return [strain, stress, next ? (next[1] - stress) / (next[0] - strain) : 0];
    });
    return [FlowCurve.table, ...rows];
  }
  const { voce, modulus } = plastic;
  if (voce) return [FlowCurve.voce, plastic.yield, voce.saturation, voce.rate, modulus];
  return [FlowCurve.table, 0, plastic.yield, modulus];
}

export function createLaw(abi: Abi, material: Material, key: string): LawHandle {
  if ('custom' in material) throw new InputError(`${key}.custom`, '"custom" is not built yet.');
  const { elastic, plastic, expansion = 0 } = material;
  const [kind, parameters] = plastic
    ? [LawKind.vonMises, flowCurveOf(plastic, `${key}.plastic`)]
    : [LawKind.elastic, []];
  return abi.lawCreate(kind, stiffnessOf(elastic), expansion, Float64Array.from(parameters));
}

export function isElastic(material: Material): boolean {
  return 'elastic' in material && !material.plastic;
}

/** Whether the material can flow, or is otherwise so nearly incompressible that a plain element would lock. */
export function keepsVolume(material: Material): boolean {
  return (
    !('elastic' in material) ||
    !!material.plastic ||
    (!('shear' in material.elastic) && material.elastic.poisson > 0.45)
  );
}

/** The material's axes as the columns of a matrix, or nothing if they are the global ones. */
export function axesOf({ orientation }: Material, dimension: number, key: string): Float64Array {
  if (!orientation) return new Float64Array();
  const angle = 'angle' in orientation ? (orientation.angle * Math.PI) / 180 : 0;
  const given =
    'axes' in orientation
      ? orientation.axes
      : [
          [Math.cos(angle), Math.sin(angle)],
          [-Math.sin(angle), Math.cos(angle)],
        ];
  const first = unit(inSpace(given[0]));
  const third = unit(cross(first, inSpace(given[1])));
  if (dimension < 3 && Math.abs(third[2]) < 1 - 1e-9) {
    throw new InputError(
      `${key}.orientation.axes`,
      'in a plane model axes 1 and 2 must lie in the plane. Reorder the constants so that axis 3 is z.',
    );
  }
  const second = cross(third, first);
  return Float64Array.from([0, 1, 2].flatMap((row) => [first[row], second[row], third[row]]));
}
