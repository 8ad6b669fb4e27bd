// Von Mises plasticity with a hardening table, by radial return: the twin of `plastic: { table }`.
import { Point, Tensor, parameter, remainingParameters } from 'latin-fem/law';

const young = parameter('young');
const poisson = parameter('poisson');
/** Pairs of plastic strain and flow stress. */
const table = remainingParameters();
assert(table.length >= 2 && table.length % 2 === 0, 'the table needs pairs of plastic strain and flow stress');

const shear = young / (2 + 2 * poisson);
const bulk = young / (3 - 6 * poisson);
const lame = bulk - (2 * shear) / 3;

export function update(point: Point): void {
  const strain = point.strainIncrement;
  const trial = point.stress.plus(strain, 2 * shear).plus(Tensor.IDENTITY, lame * strain.trace());
  const deviator = trial.deviator();
  const mises = Math.sqrt(1.5 * deviator.dot(deviator));

  // The stress falls by 3 G for each unit of plastic strain. Find the row after which it meets the curve.
  const fall = 3 * shear;
  const plasticStrain = point.plasticStrain;
  let row = 0;
  while (row + 2 < table.length && table[row + 3] <= mises - fall * (table[row + 2] - plasticStrain)) row += 2;
  const slope = row + 2 < table.length ? (table[row + 3] - table[row + 1]) / (table[row + 2] - table[row]) : 0;
  const excess = mises - table[row + 1] - slope * (plasticStrain - table[row]);

  const tangent = point.tangent;
  if (excess <= 1e-12 * mises) {
    point.stress = trial;
    if (tangent) tangent.addIsotropic(bulk, shear);
    return;
  }

  const growth = excess / (fall + slope);
  const shrink = (fall * growth) / mises;
  point.stress = trial.minus(deviator, shrink);
  point.plasticStrain = plasticStrain + growth;
  if (tangent) {
    tangent.addIsotropic(bulk, shear * (1 - shrink));
    tangent.addOuter(deviator.times(((shrink - fall / (fall + slope)) * fall) / (mises * mises)), deviator);
  }
}
