# The polynomials and matrices that a course in algebraic complexity keeps coming back to.

# The permanent of a square matrix: its determinant without the signs. It takes about n*2^n steps.
fn permanent(A) {
    A = matrix(A)
    [n, columns] = shape(A)
    if n != columns { fail("the permanent needs a square matrix") }
    # minors[s] is the permanent of the first rows, in the columns that the bits of s choose.
    minors = [1]
    for s in 1..2^n {
        chosen = [j for j in 0..n if s // 2^j % 2 == 1]
        row = len(chosen) - 1
        minors = concat(minors, [sum([A[row, j] * minors[s - 2^j] for j in chosen])])
    }
    minors[2^n - 1]
}

# The sum of all products of k items of the list xs.
fn elementary_symmetric(xs, k) {
    _require_list(xs)
    if k < 0 or k > len(xs) { return 0 }
    sums = concat([1], [0 for j in 0..k])
    for x in xs {
        sums = concat([1], [sums[j + 1] + x * sums[j] for j in 0..k])
    }
    sums[k]
}

# The matrix with the row 1, a, a^2, ... for each point a. It is square unless columns is given.
fn vandermonde(points, columns = none) {
    if columns == none { columns = len(points) }
    _require_count(columns, "the number of columns")
    if len(points) == 0 { return zeros([0, columns]) }
    matrix([[a^j for j in 0..columns] for a in points])
}

# All monomials of degree d in the variables xs, in lexicographic order.
fn monomials(xs, d) {
    _require_list(xs)
    _require_count(abs(d), "a degree")
    if d < 0 { return [] }
    # A list of that length is refused at once if it is too long.
    zeros(binomial(len(xs) + d - 1, d))
    _monomials(xs, d)
}

fn _monomials(xs, d) {
    if d == 0 { return [1] }
    [xs[i] * m for i in 0..len(xs) for m in _monomials(xs[i..], d - 1)]
}

fn _require_list(xs) {
    if error_of(fn() { len(xs) }) != none { fail("the list of variables comes first") }
}

fn _require_count(n, what) {
    if n < 0 or n != floor(n) { fail(what + " must be a whole number, not " + str(n)) }
}

# The matrix of the coefficients of the partial derivatives of order k of f. Its rank is a lower
# bound on the number of powers of linear forms that add up to f. There is a row for each of
# monomials(variables(f), k). There is a column for each monomial of degree degree(f) - k, and then
# for each monomial of each lower degree that occurs.
fn partial_derivative_matrix(f, k) {
    top = degree(f) - k
    if k < 0 or top < 0 { fail("the order of the derivatives must lie between 0 and the degree") }
    xs = variables(f)
    partials = _partials(f, xs, k)
    layers = [monomials(xs, top - drop) for drop in 0..top + 1]
    occurs = fn(layer) { any([coefficient(g, m) != 0 for g in partials for m in layer]) }
    columns = [m for i in 0..len(layers) if i == 0 or occurs(layers[i]) for m in layers[i]]
    matrix([[coefficient(g, m) for m in columns] for g in partials])
}

fn _partials(f, xs, k) {
    if k == 0 { return [f] }
    [g for i in 0..len(xs) for g in _partials(derivative(f, xs[i]), xs[i..], k - 1)]
}
