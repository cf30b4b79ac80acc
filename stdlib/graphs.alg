# Matchings in graphs, by the ranks of their Edmonds and Tutte matrices.
# A graph is a list of edges [i, j], with vertices numbered from 0. In a bipartite graph, i is on
# the left and j on the right, and each side has its own numbers.

_field = GF(2^31 - 1)

# The Edmonds matrix of a bipartite graph. It has a row for each left vertex, and if edge k is [i,
# j], then entry [i, j] is the variable e[k]. Its rank, commutative or not, is the size of a maximum
# matching. If the last vertices have no edges, give the number of vertices on each side as `shape`.
fn edmonds(edges, shape = none) {
  if shape == none { shape = [_count(edges, 0), _count(edges, 1)] }
  _require_edges(edges, shape)
  vars e[len(edges)]
  rows = [zeros(shape[1]) for i in 0..shape[0]]
  for k in 0..len(edges) { rows[edges[k][0]][edges[k][1]] = e[k] }
  if len(edges) == 0 { zeros(shape) } else { matrix(rows) }
}

# The Tutte matrix of a graph. If edge k is [i, j], then entry [i, j] is the variable e[k], and
# entry [j, i] is -e[k]. Its commutative rank is twice the size of a maximum matching. Its
# non-commutative rank can be greater: it is 3 for the triangle.
fn tutte(edges, vertices = none) {
  if vertices == none { vertices = max(_count(edges, 0), _count(edges, 1)) }
  half = edmonds(edges, [vertices, vertices])
  half - transpose(half)
}

# A maximum matching of a bipartite graph, as a list of edges.
fn bipartite_matching(edges) {
  L = edmonds(edges) over _field
  _pairs(blow_up(L, crank(L).point), false)
}

# Finds left vertices that have too few neighbours for all of them to be matched, or returns `none`
# if some matching covers the left side. The result has the `vertices` and their `neighbours`. They
# are read off the shrunk subspace that `ncrank` finds. Among the sets that lack the most
# neighbours, this is the smallest.
fn hall_violator(edges, shape = none) {
  shrunk = ncrank(transpose(edmonds(edges, shape)) over _field).shrunk
  if len(shrunk) == 0 { return none }
  vertices = [_first(vector) for vector in shrunk]
  inside = sum(shrunk)
  reached = zeros(_count(edges, 1))
  for edge in edges {
    if inside[edge[0]] != 0 { reached[edge[1]] = 1 }
  }
  {vertices: vertices, neighbours: [j for j in 0..len(reached) if reached[j] == 1]}
}

# Finds a maximum matching of any graph. The result has its `edges`, and the `evidence` and `error`
# of the call to `crank` which shows that no matching is larger.
fn maximum_matching(edges) {
  L = tutte(edges) over _field
  result = crank(L)
  pairs = _pairs(blow_up(L, result.point), true)
  {edges: pairs, evidence: result.evidence, error: result.error}
}

fn _count(edges, side) {
  _require_edges(edges, none)
  1 + max(concat([-1], [edge[side] for edge in edges]))
}

fn _require_edges(edges, shape) {
  for edge in edges {
    is_pair = error_of(fn() { assert len(edge) == 2 and edge == [floor(abs(v)) for v in edge] }) == none
    if not is_pair { fail("an edge is a list of two vertices numbered from 0, not " + str(edge)) }
    if shape != none and (edge[0] >= shape[0] or edge[1] >= shape[1]) {
      fail("the edge " + str(edge) + " has a vertex that the graph does not")
    }
  }
}

fn _first(vector) {
  for i in 0..len(vector) {
    if vector[i] != 0 { return i }
  }
  none
}

# The unit vectors of the first columns that are a basis, as the rows of a matrix.
fn _column_basis(A) {
  reduced = rref(A)
  units = identity(shape(A)[1])
  matrix([units[_first(reduced[i])] for i in 0..rank(A)])
}

# Rabin and Vazirani: where an invertible matrix has an entry at [i, j] and its inverse one at
# [j, i], it stays invertible without that row and column.
fn _pairs(A, is_skew) {
  if rank(A) == 0 { return [] }
  rows = _column_basis(transpose(A))
  columns = transpose(_column_basis(A))
  G = columns * inverse(rows * A * columns) * rows
  pairs = []
  for i in 0..shape(A)[0] {
    j = _first([A[i, k] * G[k, i] for k in 0..shape(A)[1]])
    if j == none { continue }
    pairs = concat(pairs, [[i, j]])
    G = _without(G, j, i)
    if is_skew { G = _without(G, i, j) }
  }
  pairs
}

fn _without(G, row, column) {
  G - outer(transpose(G)[column], G[row]) * (1 / G[row, column])
}
