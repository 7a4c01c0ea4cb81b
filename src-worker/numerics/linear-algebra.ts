/** Overwrites the lower triangle of a symmetric n × n matrix with its Cholesky factor; false if not positive definite. */
export function cholesky(matrix: Float64Array, n: number): boolean {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i * n + j];
      for (let k = 0; k < j; k++) rest -= matrix[i * n + k] * matrix[j * n + k];
      if (i === j && !(rest > 0)) return false;
      matrix[i * n + j] = i === j ? Math.sqrt(rest) : rest / matrix[j * n + j];
    }
  }
  return true;
}

/** Solves L Lᵀ x = b in place, for the factor that `cholesky` left. */
export function choleskySolve(factor: Float64Array, b: Float64Array): void {
  const n = b.length;
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < i; k++) b[i] -= factor[i * n + k] * b[k];
    b[i] /= factor[i * n + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    b[i] /= factor[i * n + i];
    for (let k = 0; k < i; k++) b[k] -= factor[i * n + k] * b[i];
  }
}

/** Solves a small dense system by elimination with row pivoting. */
export function solveDense(matrix: number[][], rightSide: number[]): number[] {
  const rows = matrix.map((row, i) => [...row, rightSide[i]]);
  const n = rows.length;
  for (let column = 0; column < n; column++) {
    for (let i = column + 1; i < n; i++) {
      if (Math.abs(rows[i][column]) > Math.abs(rows[column][column])) {
        const larger = rows[i];
        rows[i] = rows[column];
        rows[column] = larger;
      }
    }
    for (let i = 0; i < n; i++) {
      const ratio = i === column ? 0 : rows[i][column] / rows[column][column];
      for (let j = column; j <= n; j++) rows[i][j] -= ratio * rows[column][j];
    }
  }
  return rows.map((row, i) => row[n] / row[i]);
}
