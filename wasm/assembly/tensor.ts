// Tensors are values. They are cut from an arena that is emptied for each point, so that making one costs three stores.
const TENSOR_BYTES: usize = 48;
const ARENA_BYTES: usize = 100_000 * TENSOR_BYTES;

let next: usize = heap.alloc(ARENA_BYTES);
const arenaEnd: usize = next + ARENA_BYTES;

export function arenaMark(): usize {
  return next;
}

export function rewindArena(mark: usize): void {
  next = mark;
}

function overflow(): void {
  throw new Error('more than 100000 tensors were made for one point');
}

/** A symmetric tensor that never changes. Shears are tensor components: a strain's xy is half the engineering shear. */
@unmanaged
@final
export class Tensor {
  static readonly IDENTITY: Tensor = new Tensor(1, 1, 1);

  readonly xx: f64;
  readonly yy: f64;
  readonly zz: f64;
  readonly xy: f64;
  readonly yz: f64;
  readonly xz: f64;

  constructor(xx: f64 = 0, yy: f64 = 0, zz: f64 = 0, xy: f64 = 0, yz: f64 = 0, xz: f64 = 0) {
    return Tensor.ofPairs(f64x2(xx, yy), f64x2(zz, xy), f64x2(yz, xz));
  }

  /** @internal */
  @inline
  static readFrom(address: usize): Tensor {
    return Tensor.ofPairs(v128.load(address), v128.load(address, 16), v128.load(address, 32));
  }

  /** @internal */
  @inline
  writeTo(address: usize): void {
    v128.store(address, this.pair(0));
    v128.store(address, this.pair(1), 16);
    v128.store(address, this.pair(2), 32);
  }

  /** Component 0 to 5, in the order xx, yy, zz, xy, yz, xz. */
  component(index: i32): f64 {
    if (u32(index) > 5) throw new Error('a tensor has the components 0 to 5');
    return load<f64>(changetype<usize>(this) + 8 * index);
  }

  /** this + factor · other */
  @inline
  plus(other: Tensor, factor: f64 = 1): Tensor {
    const both = f64x2.splat(factor);
    return Tensor.ofPairs(
      f64x2.add(this.pair(0), f64x2.mul(other.pair(0), both)),
      f64x2.add(this.pair(1), f64x2.mul(other.pair(1), both)),
      f64x2.add(this.pair(2), f64x2.mul(other.pair(2), both)),
    );
  }

  /** this − factor · other */
  @inline
  minus(other: Tensor, factor: f64 = 1): Tensor {
    return this.plus(other, -factor);
  }

  @inline
  times(factor: f64): Tensor {
    const both = f64x2.splat(factor);
    return Tensor.ofPairs(f64x2.mul(this.pair(0), both), f64x2.mul(this.pair(1), both), f64x2.mul(this.pair(2), both));
  }

  @inline
  trace(): f64 {
    return this.xx + this.yy + this.zz;
  }

  @inline
  deviator(): Tensor {
    const mean = this.trace() * (1.0 / 3);
    return Tensor.ofPairs(
      f64x2.sub(this.pair(0), f64x2.splat(mean)),
      f64x2.sub(this.pair(1), f64x2(mean, 0)),
      this.pair(2),
    );
  }

  /** The double contraction a : b. */
  @inline
  dot(other: Tensor): f64 {
    const normal = this.xx * other.xx + this.yy * other.yy + this.zz * other.zz;
    return normal + 2 * (this.xy * other.xy + this.yz * other.yz + this.xz * other.xz);
  }

  /** The von Mises equivalent of a stress. */
  @inline
  mises(): f64 {
    const deviator = this.deviator();
    return Math.sqrt(1.5 * deviator.dot(deviator));
  }

  @inline
  private static ofPairs(first: v128, second: v128, third: v128): Tensor {
    const address = next;
    if (address >= arenaEnd) overflow();
    next = address + TENSOR_BYTES;
    v128.store(address, first);
    v128.store(address, second, 16);
    v128.store(address, third, 32);
    return changetype<Tensor>(address);
  }

  @inline
  private pair(index: usize): v128 {
    return v128.load(changetype<usize>(this) + 16 * index);
  }
}
