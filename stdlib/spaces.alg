# Spaces of matrices whose two ranks differ, and questions that the non-commutative rank answers.

# The n×n skew-symmetric matrix with a variable in each place above the diagonal. For odd n ≥ 3 its
# commutative rank is n − 1, and its non-commutative rank is n.
fn skew_symmetric(n) {
  if n < 0 { fail("the side of a matrix cannot be negative") }
  vars x[binomial(n, 2)]
  place = fn(i, j) { i * n - binomial(i + 1, 2) + j - i - 1 }
  entry = fn(i, j) { if i < j { x[place(i, j)] } else if i > j { -x[place(j, i)] } else { 0 } }
  if n == 0 { zeros([0, 0]) } else { matrix([[entry(i, j) for j in 0..n] for i in 0..n]) }
}

# The Koszul matrix: the wedge product with a vector of n variables, from the p-th exterior power to
# the next, with subsets in lexicographic order. Its commutative rank is binomial(n − 1, p). For
# n = 2p + 1 it is square, and its non-commutative rank is full.
fn koszul(n, p) {
  if p < 0 or p >= n { fail("the power p must be from 0 to n - 1") }
  vars x[n]
  L = zeros([binomial(n, p + 1), binomial(n, p)])
  targets = _subsets(n, p + 1)
  for row in 0..len(targets) {
    set = targets[row]
    for k in 0..p + 1 {
      L[row, _place(concat(set[0..k], set[k + 1..p + 1]), n)] = (-1)^k * x[set[k]]
    }
  }
  L
}

# Tells whether a list of square matrices lies in the null cone of the left-right action, which
# means that every semi-invariant of positive degree vanishes on it. That is so exactly when the
# matrices all map some subspace into one subspace of smaller dimension.
fn in_null_cone(matrices) {
  _is_deficient(ncrank(matrices))
}

# Tells, without randomness, whether a space of square matrices contains an invertible one. The
# space must have the Edmonds–Rado property: either it contains an invertible matrix, or its
# matrices all map some subspace into one of smaller dimension. Spaces that are spanned by matrices
# of rank one have this property. It is your promise, and is not checked.
fn edmonds_rado_test(matrices) {
  not _is_deficient(ncrank(matrices, method = "deterministic"))
}

fn _is_deficient(result) {
  sides = shape(result.matrices[0])
  if sides[0] != sides[1] { fail("the matrices must be square") }
  len(result.shrunk) > 0
}

fn _subsets(n, size) {
  sets = [[]]
  for k in 0..size {
    start = fn(set) { if k == 0 { 0 } else { set[k - 1] + 1 } }
    sets = [concat(set, [i]) for set in sets for i in start(set)..n - size + k + 1]
  }
  sets
}

# Where a set stands among those of its size, by counting the ones that come after it.
fn _place(set, n) {
  size = len(set)
  binomial(n, size) - 1 - sum([binomial(n - 1 - set[k], size - k) for k in 0..size])
}
