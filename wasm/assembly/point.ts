import { Tangent } from './tangent';
import { Tensor } from './tensor';

// Offsets in a point's record, in bytes. They follow LatinExchange in abi.h; to change them is to change FORMAT.
const STRAIN: usize = 0;
export const STRESS: usize = 8 * 6;
const PLASTIC_STRAIN: usize = 8 * 12;
const DURATION: usize = 8 * 13;
const TEMPERATURE: usize = 8 * 14;
export const OWN: usize = 8 * 15;

/** The record in hand, and its tangent if one is wanted. Both are zero while the law's top level runs. */
let record: usize = 0;
let tangent: usize = 0;
let declaredBytes: usize = OWN;

export function visit(address: usize, withTangent: bool): Point {
  record = address;
  tangent = withTangent ? address + declaredBytes : 0;
  return changetype<Point>(address);
}

export function recordBytes(): usize {
  return declaredBytes;
}

function declareValues(count: usize): usize {
  if (record) throw new Error('variables must be declared at the top level of the law');
  declaredBytes += 8 * count;
  return declaredBytes - 8 * count;
}

function addressOf(offset: usize): usize {
  if (!record) throw new Error('a variable has a value only during update, and starts at zero');
  return record + offset;
}

/** A material point during one step, in the material's axes. It arrives as it was at the start of the step. */
@unmanaged
@final
export class Point {
  /** The strain of this step, less thermal expansion. */
  @inline
  get strainIncrement(): Tensor {
    return Tensor.readFrom(changetype<usize>(this) + STRAIN);
  }

  /** The law must set it to the stress at the end of the step. */
  @inline
  get stress(): Tensor {
    return Tensor.readFrom(changetype<usize>(this) + STRESS);
  }
  @inline
  set stress(value: Tensor) {
    value.writeTo(changetype<usize>(this) + STRESS);
  }

  /** The accumulated plastic strain that results show. A law without one leaves it alone. */
  get plasticStrain(): f64 {
    return load<f64>(changetype<usize>(this) + PLASTIC_STRAIN);
  }
  set plasticStrain(value: f64) {
    store<f64>(changetype<usize>(this) + PLASTIC_STRAIN, value);
  }

  get timeStep(): f64 {
    return load<f64>(changetype<usize>(this) + DURATION);
  }

  /** At the end of the step. */
  get temperature(): f64 {
    return load<f64>(changetype<usize>(this) + TEMPERATURE);
  }

  /** Null unless the solver wants it. If the law leaves it at zero, finite differences fill it. */
  get tangent(): Tangent | null {
    return changetype<Tangent | null>(tangent);
  }
}

/** A number that each point keeps from step to step, starting at zero. Declare it at the top level of the law. */
@final
export class Variable {
  private readonly offset: usize = declareValues(1);

  get value(): f64 {
    return load<f64>(addressOf(this.offset));
  }
  set value(value: f64) {
    store<f64>(addressOf(this.offset), value);
  }
}

/** A tensor that each point keeps from step to step, starting at zero. Declare it at the top level of the law. */
@final
export class TensorVariable {
  private readonly offset: usize = declareValues(6);

  get value(): Tensor {
    return Tensor.readFrom(addressOf(this.offset));
  }
  set value(value: Tensor) {
    value.writeTo(addressOf(this.offset));
  }
}
