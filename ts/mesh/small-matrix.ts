// Dense algebra on matrices of a few dozen rows, stored row by row. Anything larger belongs in the kernels.

/**
 * Solves a symmetric positive semi-definite system by Cholesky's method. An unknown whose column depends on the
 * earlier ones, to within `dependence`, is set to zero.
 */
export function solveSemidefinite(matrix: Float64Array, rightSide: Float64Array, dependence = 1e-12): Float64Array {
  const size = rightSide.length;
  const lower = new Float64Array(size * size);
  const solution = rightSide.slice();
  for (let column = 0; column < size; column++) {
    const reduced = (row: number): number => {
      let entry = matrix[row * size + column];
      for (let inner = 0; inner < column; inner++) entry -= lower[row * size + inner] * lower[column * size + inner];
      return entry;
    };
    const pivot = reduced(column);
    const scale = pivot > dependence * matrix[column * size + column] && pivot > 0 ? 1 / Math.sqrt(pivot) : 0;
    solution[column] *= scale;
    for (let row = column + 1; row < size; row++) {
      lower[row * size + column] = reduced(row) * scale;
      solution[row] -= lower[row * size + column] * solution[column];
    }
    lower[column * size + column] = scale;
  }
  for (let column = size - 1; column >= 0; column--) {
    for (let row = column + 1; row < size; row++) solution[column] -= lower[row * size + column] * solution[row];
    solution[column] *= lower[column * size + column];
  }
  return solution;
}

export interface Eigenpair {
  value: number;
  vector: Float64Array;
}

/** The eigenpairs of a symmetric matrix by Jacobi's rotations, the largest first. */
export function eigenpairs(matrix: Float64Array): Eigenpair[] {
  const size = Math.round(Math.sqrt(matrix.length));
  const work = matrix.slice();
  const vectors = new Float64Array(size * size).map((_, index) => (index % (size + 1) === 0 ? 1 : 0));
  const negligible = 1e-15 * matrix.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0);

  const annul = (first: number, second: number): void => {
    const spread = work[second * size + second] - work[first * size + first];
    const angle = 0.5 * Math.atan((2 * work[first * size + second]) / spread);
    const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
    const rotate = (values: Float64Array, start: number, other: number, stride: number): void => {
      for (let offset = 0; offset < size * stride; offset += stride) {
        const kept = values[start + offset];
        values[start + offset] = cosine * kept - sine * values[other + offset];
        values[other + offset] = sine * kept + cosine * values[other + offset];
      }
    };
    rotate(work, first * size, second * size, 1);
    rotate(work, first, second, size);
    rotate(vectors, first * size, second * size, 1);
  };

  for (let sweep = 0, settled = false; !settled && sweep < 50; sweep++) {
    settled = true;
    for (let first = 0; first < size; first++) {
      for (let second = first + 1; second < size; second++) {
        if (!(Math.abs(work[first * size + second]) > negligible)) continue;
        annul(first, second);
        settled = false;
      }
    }
  }
  return Array.from({ length: size }, (_, index) => ({
    value: work[index * size + index],
    vector: vectors.slice(index * size, (index + 1) * size),
  })).sort((left, right) => right.value - left.value);
}
