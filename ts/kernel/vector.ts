import type { Abi, Handle, VectorHandle } from './abi.generated.js';

/** Doubles in the kernels' memory. Arithmetic on them runs there. */
export class Vector {
  constructor(
    private readonly abi: Abi,
    readonly handle: VectorHandle,
    readonly size: number = abi.vectorSize(handle),
  ) {}

  read(): Float64Array {
    const values = new Float64Array(this.size);
    this.abi.vectorRead(this.handle, values);
    return values;
  }

  write(values: Float64Array): this {
    this.abi.vectorWrite(this.handle, values);
    return this;
  }

  /** this = factor · source */
  assign(source: Vector, factor = 1): this {
    this.abi.vectorCombine(this.handle, 0, source.handle, factor);
    return this;
  }

  /** this += factor · source */
  add(source: Vector, factor = 1): this {
    this.abi.vectorCombine(this.handle, 1, source.handle, factor);
    return this;
  }

  scale(factor: number): this {
    this.abi.vectorCombine(this.handle, factor, 0, 0);
    return this;
  }

  clear(): this {
    return this.scale(0);
  }

  dot(other: Vector): number {
    return this.abi.vectorDot(this.handle, other.handle);
  }

  /** The greatest magnitude of an entry. */
  largest(): number {
    const values = this.read();
    let largest = 0;
    for (let index = 0; index < values.length; index++) largest = Math.max(largest, Math.abs(values[index]));
    return largest;
  }

  /** Seen as columns of `rows` entries: the products of each with each of `other`'s, row by row. */
  products(other: Vector, rows: number, weights?: Vector): Float64Array {
    const products = new Float64Array((this.size / rows) * (other.size / rows));
    this.abi.columnsProducts(this.handle, other.handle, weights?.handle ?? 0, rows, products);
    return products;
  }

  /** Makes each column of `rows` entries a sum of `source`'s columns, by one row of `coefficients`. */
  mix(source: Vector, rows: number, coefficients: Float64Array): this {
    this.abi.columnsMix(this.handle, source.handle, rows, coefficients);
    return this;
  }
}

/** Creates kernel objects that are released together. Whatever is never released goes when the context closes. */
export class Scope {
  private readonly handles: Handle[] = [];

  constructor(readonly abi: Abi) {}

  own<Owned extends Handle>(handle: Owned): Owned {
    this.handles.push(handle);
    return handle;
  }

  adopt(handle: VectorHandle, size?: number): Vector {
    return new Vector(this.abi, this.own(handle), size);
  }

  zeros(size: number): Vector {
    return this.adopt(this.abi.vectorCreate(size), size);
  }

  vector(values: Float64Array): Vector {
    return this.zeros(values.length).write(values);
  }

  copy(source: Vector): Vector {
    return this.zeros(source.size).assign(source);
  }

  slice(whole: Vector, offset: number, size: number): Vector {
    return this.adopt(this.abi.vectorSlice(whole.handle, offset, size), size);
  }

  /** The first `count` columns of `rows` entries, each as a vector that shares their storage. */
  columns(whole: Vector, rows: number, count: number = whole.size / rows): Vector[] {
    return Array.from({ length: count }, (_, column) => this.slice(whole, column * rows, rows));
  }

  release(): void {
    for (const handle of this.handles.splice(0)) this.abi.release(handle);
  }
}
