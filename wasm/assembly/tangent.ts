import { Tensor } from './tensor';

/** The derivative C of the new stress by the strain increment: dσ_ij = C_ijkl dε_kl. It starts at zero. */
@unmanaged
@final
export class Tangent {
  /** Adds to one C_ijkl. `row` is ij and `column` is kl, each 0 to 5 in the order xx, yy, zz, xy, yz, xz. */
  add(row: i32, column: i32, value: f64): void {
    if (u32(row) > 5 || u32(column) > 5) throw new Error('a tangent has the rows and columns 0 to 5');
    const address = changetype<usize>(this) + 8 * (6 * row + column);
    store<f64>(address, load<f64>(address) + value);
  }

  /** Adds Hooke's law with these moduli. */
  addIsotropic(bulk: f64, shear: f64): void {
    for (let row = 0; row < 3; row++) {
      for (let column = 0; column < 3; column++) this.add(row, column, bulk - (2.0 / 3) * shear);
      this.add(row, row, 2 * shear);
      this.add(row + 3, row + 3, shear);
    }
  }

  /** Adds left ⊗ right, by which a strain dε gives the stress left (right : dε). */
  addOuter(left: Tensor, right: Tensor): void {
    for (let row = 0; row < 6; row++) {
      const address = changetype<usize>(this) + 48 * row;
      Tensor.readFrom(address)
        .plus(right.times(left.component(row)))
        .writeTo(address);
    }
  }
}
