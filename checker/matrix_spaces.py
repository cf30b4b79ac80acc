"""The kinds `ncrank` and `crank`: docs/specification/ncrank.md."""

from fractions import Fraction

from factoring import random_point, read_field, with_elements
from fields import Field, Vector
from linear import Matrix, apply, combine, rank
from polynomials import monomials
from reading import Json, expect, integer, items, keys, names, require


def read_space(claim: Json, field: Field) -> tuple[list[Matrix], int, int]:
    shape, variables, listed = keys(claim["input"], "shape variables matrices")
    rows, columns = (integer(length) for length in items(shape, 2))
    matrices = [field.matrix(matrix, rows, columns) for matrix in items(listed)]
    if variables is not None:
        require(len(matrices) - len(names(variables)) in (0, 1), "`variables` does not fit")
    expect(claim, matrices=listed)
    return matrices, rows, columns


def check_shrunk(claim: Json, field: Field, matrices: list[Matrix], columns: int) -> None:
    """A subspace that loses c dimensions bounds both ranks by the columns minus c."""
    shrunk = field.matrix(claim["shrunk"], None, columns)
    require(rank(shrunk) == len(shrunk), "the vectors of `shrunk` are dependent")
    image = rank(apply(matrix, vector) for matrix in matrices for vector in shrunk)
    require(len(shrunk) - image >= columns - claim["rank"], "the subspace shrinks too little")
    expect(claim, evidence="witness", error=0)


def ncrank(claim: Json, field: Field) -> str:
    matrices, rows, columns = read_space(claim, field)
    r, d = integer(claim["rank"]), integer(claim["blowup_size"], 1)
    blowup = [field.matrix(matrix, d, d) for matrix in items(claim["blowup"], len(matrices))]
    blocks = [
        [combine([b[i][j] for b in matrices], blowup) for j in range(columns)] for i in range(rows)
    ]
    whole = ([entry for line in lines for entry in line] for row in blocks for lines in zip(*row))
    require(rank(whole) >= r * d, "the blow-up has too low a rank")
    check_shrunk(claim, field, matrices, columns)
    return f"a space of {rows}×{columns} matrices over {field} has non-commutative rank {r}"


def crank(claim: Json, field: Field) -> str:
    matrices, rows, columns = read_space(claim, field)
    r, count = integer(claim["rank"]), len(matrices)

    def rank_at(point: Vector) -> int:
        lifted = [[list(map(point[0].field.lift, row)) for row in b] for b in matrices]
        return rank(combine(point, lifted))

    point = read_field(claim["point_field"], field).vector(claim["point"], count)
    require(rank_at(point) >= r, "the point has too low a rank")
    if claim["evidence"] == "witness":
        check_shrunk(claim, field, matrices, columns)
    elif claim["evidence"] == "exhaustive":
        # The larger minors are forms of degree r + 1. With their last variable set to 1, a simplex
        # of points hits them.
        expect(claim, shrunk=None, error=0)
        large = with_elements(field, r + 2)
        for indices in monomials(count, r + 1):
            point = [*map(large.element, indices[:-1]), large.one]
            require(rank_at(point) <= r, "another point has a greater rank")
    else:
        # By Schwartz and Zippel's lemma, each trial misses a minor at most once in 16 times.
        expect(claim, shrunk=None, evidence="probable", error=Fraction(1, 2**64))
        large = with_elements(field, size := 16 * (r + 1))
        for _ in range(16):
            point = random_point(large, count, size)
            require(rank_at(point) <= r, "a random point has a greater rank")
    return f"a space of {rows}×{columns} matrices over {field} has commutative rank {r}"
