"""Each `reason` why a tensor's rank is at least `lower`: docs/specification/tensor-rank.md."""

from collections import defaultdict
from itertools import combinations, product
from math import comb, gcd

from factoring import factor_degrees, is_power, nonreal_roots, read_extension
from fields import Extension, Field, Scalar, is_squarefree
from linear import (
    Matrix,
    Span,
    apply,
    combine,
    entries,
    identity,
    inverse,
    koszul_flattening,
    minor,
    multiply,
    rank,
    transpose,
)
from reading import Json, integer, items, keys, require, rising
from search import Search
from table import Table
from tensors import Tensor, projective_points


def read_combinations(field: Field, slices: list[Matrix], weights: Json) -> list[Matrix]:
    return [combine(row, slices) for row in field.matrix(weights, None, len(slices))]


def products_vanish(matrices: list[Matrix]) -> bool:
    """Whether all long products of these square matrices are zero."""
    image = [column for x in matrices for column in transpose(x)]
    for _ in image[0] if image else []:
        image = list(Span(apply(x, vector) for x in matrices for vector in image).rows.values())
    return not image


def flattening(tensor: Tensor, proof: Json, lower: int) -> bool:
    slices = tensor.subtensor(proof["indices"], may_be_empty=True).slices(proof["groups"])
    return rank(map(entries, slices)) >= lower


def koszul(tensor: Tensor, proof: Json, lower: int) -> bool:
    matrices = read_combinations(tensor.field, tensor.view(proof), proof["combinations"])
    count, p = len(matrices), len(matrices) // 2
    require(count % 2 and count <= 11, "there must be an odd number of combinations, at most 11")
    return rank(koszul_flattening(matrices)) > (lower - 1) * comb(2 * p, p)


def substitution(tensor: Tensor, proof: Json, lower: int) -> bool:
    slices = tensor.view(proof)
    rows = rising(proof["rows"], len(slices[0]))
    columns = rising(items(proof["columns"], len(rows)), len(slices[0][0]))
    kept, *removed = read_combinations(
        tensor.field, slices, [proof["kept"], *items(proof["removed"])]
    )
    undo = inverse(minor(kept, rows, columns))
    quotients = [multiply(undo, minor(matrix, rows, columns)) for matrix in removed]
    require(products_vanish(quotients), "long products of the removed slices do not vanish")
    return len(rows) + rank(map(entries, removed)) >= lower


def pencil(tensor: Tensor, proof: Json, lower: int) -> bool:
    field, modulus = tensor.field, tensor.field.vector(proof["modulus"])
    a, b = read_combinations(field, tensor.view(proof), items(proof["combinations"], 2))
    require(len(modulus) > 2 and modulus[-1] == field.one, "a modulus is not monic of degree ≥ 2")
    if tensor.within == "base":
        square = modulus == [field.zero, field.zero, field.one]
        require(square or 1 not in factor_degrees(modulus), "the modulus has a root")
    else:
        nonreal = tensor.within == "real" and nonreal_roots(modulus)
        require(nonreal or not is_squarefree(modulus), "the modulus splits into different roots")
    ring, columns, multiples = Extension(modulus), len(a[0]), []
    x, kernel = ring.generator, items(proof["kernel"])
    matrix = [[ring.residue([q, p]) for p, q in zip(*rows)] for rows in zip(a, b)]
    for listed in kernel:
        vector = list(map(ring.residue, transpose(field.matrix(listed, ring.degree, columns))))
        require(not any(apply(matrix, vector)), "the pencil does not kill a vector of `kernel`")
        for i in range(ring.degree):
            multiples.append(entries([ring.coefficients((x**i * v).value) for v in vector]))
    require(rank(multiples) == len(multiples), "the vectors of `kernel` are dependent")
    return rank(p + q for p, q in zip(a, b)) + len(kernel) - (columns - rank(a + b)) >= lower


def slice_ranks(tensor: Tensor, proof: Json, lower: int) -> bool:
    slices, q = tensor.view(proof), tensor.field.order
    n, points = len(slices), projective_points(tensor.field, len(slices))
    ranks = [rank(combine(weights, slices)) for weights in points]
    require(min(ranks) > 0, "the slices are dependent")
    griesmer = sum(-(-min(ranks) // q**j) for j in range(n))
    h = min(h for h in set(ranks) if rank(w for w, r in zip(points, ranks) if r <= h) == n)
    return max(griesmer, n - 1 + h) >= lower


def zero_cell(tensor: Tensor, proof: Json, lower: int) -> bool:
    cell = tensor.read_cell(proof["cell"])
    others = map(tensor.read_cell, items(proof["others"], len(cell)))
    crossed = all(tensor[other] and other[a] == cell[a] for a, other in enumerate(others))
    return crossed and not tensor[cell] and lower <= 2


def cell_product(tensor: Tensor, proof: Json, lower: int) -> bool:
    cells = list(map(tensor.read_cell, items(proof["cells"])))
    value, sums = tensor.field.one, [[0] * length for length in tensor.shape]
    for cell, exponent in zip(cells, Field(0).vector(proof["exponents"], len(cells))):
        require(tensor[cell] and type(exponent.value) is int, "a cell is 0, or an exponent wrong")
        value *= tensor[cell] ** exponent.value
        for axis, index in enumerate(cell):
            sums[axis][index] += exponent.value
    d = gcd(*(total for axis in sums for total in axis))
    return (d == 0 or tensor.within == "base") and not is_power(value, d) and lower <= 2


def algebra(tensor: Tensor, proof: Json, lower: int) -> bool:
    """Alder and Strassen: an algebra with t maximal ideals has rank at least 2n - t."""
    field, slices = tensor.field, tensor.view(proof)
    n = len(slices)
    require(len(slices[0]) == len(slices[0][0]) == n, "the view is no cube")
    undo = inverse(combine(field.vector(proof["unit"], n), slices))
    basis, vector = [multiply(undo, s) for s in slices], field.vector(proof["vector"], n)
    require(rank(apply(x, vector) for x in basis) == n, "`vector` does not generate the space")
    products = [[multiply(x, y) for y in basis] for x in basis]
    require(rank(map(entries, basis + [p for row in products for p in row])) == n, "no algebra")
    traceless = read_combinations(field, basis, proof["nilpotent"])
    require(all(products_vanish([x]) for x in traceless), "an element is not nilpotent")
    for i, j in combinations(range(n), 2):
        traceless.append(combine([field(1), field(-1)], [products[i][j], products[j][i]]))
    bound, ideals = n + rank(map(entries, traceless)), list[Matrix]()
    for listed in items(proof["fields"]):
        element, modulus = keys(listed, "element modulus")
        z, f = combine(field.vector(element, n), basis), read_extension(field, modulus).modulus
        require(all(multiply(z, x) == multiply(x, z) for x in basis), "an element is not central")
        powers = [identity(field, n)]
        for _ in f[1:]:
            powers.append(multiply(z, powers[-1]))
        ideal = transpose(combine(f, powers))
        require(rank(ideal) < n, "a modulus has no root in the centre")
        require(all(rank(ideal + other) == n for other in ideals), "two fields share a centre")
        ideals.append(ideal)
        if tensor.within != "complex":
            bound += nonreal_roots(f) // 2 if tensor.within == "real" else len(f) - 2
    return bound >= lower


def forced(tensor: Tensor, proof: Json, lower: int) -> bool:
    """Cell (i, j) of a completion of rank r is uᵢ·vⱼ. An equation is a row [known vector, cell]."""
    axis, field = integer(proof["axis"], 0, len(tensor.shape)), tensor.field
    height, seen = tensor.shape[axis], [0] * tensor.shape[axis]
    # The known cells of each row and column. The columns are numbered after the rows.
    neighbours: dict[int, dict[int, Scalar]] = defaultdict(dict)
    for cell in tensor.cells():
        i, j = cell[axis], height + seen[cell[axis]]
        seen[i] += 1
        if cell in tensor.known:
            neighbours[i][j] = neighbours[j][i] = tensor[cell]
    rows = [integer(i, 0, height) for i in items(proof["rows"])]
    columns = [height + integer(j, 0, seen[0]) for j in items(proof["columns"], len(rows))]
    require(all(j in neighbours[i] for i, j in product(rows, columns)), "a wildcard in the minor")
    r = len(rows)
    require(0 < r == rank([neighbours[i][j] for j in columns] for i in rows), "a singular minor")
    units, equations = identity(field, r + 1), defaultdict[int, Span](Span)
    for i, unit in zip(rows, units):
        equations[i] = Span(units[k][:r] + [unit[k]] for k in range(r))
    determined = list(rows)
    for i in determined:  # which grows meanwhile
        vector = [-equations[i].reduce(unit)[r] for unit in units[:r]]
        for j, value in neighbours[i].items():
            before = len(equations[j].rows)
            equations[j].add([*vector, value])
            if r in equations[j].rows:  # the equation 0 = 1
                return r + 1 >= lower
            if before < len(equations[j].rows) == r:
                determined.append(j)
    return r >= lower


def search(tensor: Tensor, proof: Json, lower: int) -> bool:
    return not Search.of_slices(tensor.view(proof), proof["symmetries"]).finds(lower - 1)


def completions(tensor: Tensor, proof: Json, lower: int) -> bool:
    require(tensor.field.order, "an exhaustive proof needs a finite field")
    views = (t.slices(proof["groups"]) for t in tensor.subtensor(proof["indices"]).completions())
    return not any(Search.of_slices(slices, []).finds(lower - 1) for slices in views)


def sat(tensor: Tensor, proof: Json, lower: int) -> bool:
    """No solver is trusted or needed: the search decides the same question, along a longest axis."""
    require(tensor.field.order, "an exhaustive proof needs a finite field")
    part = tensor.subtensor(proof["indices"])
    longest = part.shape.index(max(part.shape))
    groups = [int(axis != longest) for axis in range(len(part.shape))]
    others = part.shape[:longest] + part.shape[longest + 1 :]
    spaces = (list(map(entries, t.slices(groups))) for t in part.completions())
    return not any(Search(tensor.field, others, space).finds(lower - 1) for space in spaces)


def table(tensor: Tensor, proof: Json, lower: int) -> bool:
    slices, tables = tensor.view(proof), items(proof["tables"])
    for number, listed in enumerate(tables):
        symmetries, lemmas = keys(listed, "symmetries lemmas")
        Table(slices, symmetries).prove(lemmas, lower, number, len(tables))
    return bool(tables)


# Each reason's test that the rank is at least `lower`, its evidence, and its further keys.
PROOFS = {
    "flattening": (flattening, "witness", "indices groups"),
    "koszul": (koszul, "witness", "indices groups combinations"),
    "substitution": (substitution, "witness", "indices groups rows columns kept removed"),
    "pencil": (pencil, "witness", "indices groups combinations modulus kernel"),
    "zero_cell": (zero_cell, "witness", "cell others"),
    "product": (cell_product, "witness", "cells exponents"),
    "algebra": (algebra, "witness", "indices groups unit vector nilpotent fields"),
    "forced": (forced, "witness", "axis rows columns"),
    "slice_ranks": (slice_ranks, "exhaustive", "indices groups"),
    "search": (search, "exhaustive", "indices groups symmetries"),
    "completions": (completions, "exhaustive", "indices groups"),
    "sat": (sat, "exhaustive", "indices"),
    "table": (table, "exhaustive", "indices groups tables"),
}
