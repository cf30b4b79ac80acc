# Not-all-equal 3SAT as a question about rank 2 with wildcards, which is therefore NP-hard
# (Yang, "Low-rank tensor decomposition over finite fields", Theorem 2).
# A clause is a list of three literals: v for variable v, counted from 1, and -v for its negation.

# Makes a tensor over GF(2) with wildcards. It has a decomposition with two terms exactly when some
# assignment gives every clause both a true and a false literal.
fn nae_tensor(clauses) {
  n = _variable_count(clauses)
  # A clause of one literal thrice would fall on a cell that is 1. Two with a new variable say the same.
  spread = [c for c in clauses if c[0] != c[1] or c[1] != c[2]]
  if len(spread) < len(clauses) {
    n = n + 1
    spread = concat(spread, [[1, 1, n], [1, 1, -n]])
  }
  # Each variable has a 2×2×2 block on the diagonal, whose only two terms may come in either order.
  entry = fn(i, j, k) {
    if i // 2 != j // 2 or j // 2 != k // 2 { ? } else if i == j and j == k { 1 } else { 0 }
  }
  T = tensor([[[entry(i, j, k) for k in 0..2 * n] for j in 0..2 * n] for i in 0..2 * n]) over GF(2)
  for c in spread { T[_index(c[0]), _index(c[1]), _index(c[2])] = 0 }
  T
}

# Reads the truth values of the variables 1, 2, ... from the result of
# decompose(nae_tensor(clauses), rank = 2).
fn nae_assignment(result) {
  assert result.status == "found" and len(result.terms) == 2, "an assignment needs two terms that fit"
  first = result.terms[0][0]
  [first[2 * v] == 1 for v in 0..len(first) // 2]
}

# Whether every clause has a true and a false literal.
fn nae_satisfied(clauses, assignment) {
  assert _variable_count(clauses) <= len(assignment), "the assignment leaves out a variable"
  truths = [[assignment[abs(literal) - 1] == (literal > 0) for literal in c] for c in clauses]
  all([any(t) and not all(t) for t in truths])
}

# The highest variable, and at least 1.
fn _variable_count(clauses) {
  for c in clauses {
    assert len(c) == 3, "a clause has three literals"
    assert all([literal != 0 and literal == floor(literal) for literal in c]), "a literal is an integer other than 0"
  }
  max(concat([1], [abs(literal) for c in clauses for literal in c]))
}

# The index of a literal on each axis.
fn _index(literal) {
  if literal > 0 { 2 * literal - 2 } else { -2 * literal - 1 }
}
