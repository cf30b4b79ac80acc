# Classic tensors, over QQ unless they need another field. Most are bilinear maps: the first two
# axes are the inputs and the last is the output, so their rank counts multiplications.

# The product of an a×b matrix and a b×c matrix. Its entry [i·b + j, j·c + k, k·a + i] is 1 for each
# i, j and k, and the other entries are 0.
fn matmul(a, b, c) {
  assert min(a, b, c) >= 0, "the side of a matrix cannot be negative"
  T = zeros([a * b, b * c, c * a])
  for i in 0..a {
    for j in 0..b {
      for k in 0..c { T[i * b + j, j * c + k, k * a + i] = 1 }
    }
  }
  T
}

# The product of polynomials with m and n coefficients.
fn polymul(m, n) {
  assert m >= 1 and n >= 1, "a polynomial needs at least one coefficient"
  _table(m, n, m + n - 1, fn(i, j) { i + j })
}

# The product of polynomials with n coefficients, modulo x^n.
fn truncated_polymul(n) {
  _table(n, n, n, fn(i, j) { if i + j < n { i + j } else { none } })
}

# The product of polynomials with n coefficients, modulo x^n - 1.
fn cyclic_convolution(n) {
  _table(n, n, n, fn(i, j) { (i + j) % n })
}

# Multiplication in a finite field, as a tensor over its prime field.
fn fieldmul(F) {
  p = characteristic(F)
  assert p != 0, "fieldmul needs a finite field"
  basis = []
  while p^len(basis) < order(F) { basis = concat(basis, [element(F, p^len(basis))]) }
  digits = fn(n) { [n // p^k % p for k in 0..len(basis)] }
  tensor([[digits(integer(a * b)) for b in basis] for a in basis]) over GF(p)
}

# The product of complex numbers, in the basis 1, i.
fn complexmul() {
  [1, 0; 0, 1 | 0, 1; -1, 0]
}

# The product of quaternions, in the basis 1, i, j, k.
fn quaternionmul() {
  T = zeros([4, 4, 4])
  T[0, 0, 0] = 1
  for i in 1..4 {
    j = i % 3 + 1
    k = j % 3 + 1
    T[0, i, i] = 1; T[i, 0, i] = 1; T[i, i, 0] = -1
    T[i, j, k] = 1; T[j, i, k] = -1
  }
  T
}

# The cross product of vectors of length 3, which is also the 3×3 determinant.
fn cross_product() {
  tensor([[[(i - j) * (j - k) * (k - i) / 2 for k in 0..3] for j in 0..3] for i in 0..3])
}

# The n×n×n tensor with ones on its diagonal: n independent products.
fn unit_tensor(n) {
  _table(n, n, n, fn(i, j) { if i == j { i } else { none } })
}

# The W state with this many axes. Its rank is the number of axes, although it is a limit of tensors
# of rank 2.
fn w_state(axes = 3) {
  assert axes >= 2, "a W state needs at least two axes"
  term = fn(up) { [if axis == up { [0, 1] } else { [1, 0] } for axis in 0..axes] }
  sum([expand([term(up)]) for up in 0..axes])
}

# The large Coppersmith–Winograd tensor, with q + 2 indices on each axis.
fn coppersmith_winograd(q) {
  assert q >= 0, "q cannot be negative"
  T = zeros([q + 2, q + 2, q + 2])
  for i in 1..q + 1 { T[0, i, i] = 1; T[i, 0, i] = 1; T[i, i, 0] = 1 }
  T[0, 0, q + 1] = 1; T[0, q + 1, 0] = 1; T[q + 1, 0, 0] = 1
  T
}

# The map that sends basis vectors i and j to basis vector output(i, j), or to zero for none.
fn _table(m, n, outputs, output) {
  T = zeros([m, n, outputs])
  for i in 0..m {
    for j in 0..n {
      k = output(i, j)
      if k != none { T[i, j, k] = 1 }
    }
  }
  T
}
