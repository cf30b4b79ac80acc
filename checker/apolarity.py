"""A form's flattenings, and the equations in their kernels: docs/specification/waring-rank.md."""

from itertools import count, product
from math import comb, prod
from operator import add
from secrets import randbits

from factoring import is_prime
from fields import Field, Scalar
from linear import Matrix, Span, kernel, koszul_flattening, rank
from polynomials import Monomial, Polynomial, linear_form, monomials, multinomial
from reading import Json, afford, get, integer, items, keys, require

PRIME_FIELD = Field(next(filter(is_prime, count(2**61 + randbits(60)))))


def modular(c: Scalar) -> Scalar:
    """A rational goes modulo a random prime. That keeps numbers small, and can only lower a rank."""
    if c.field.tower != [0]:
        return c
    return PRIME_FIELD(c.value.numerator) * PRIME_FIELD(c.value.denominator) ** -1


def modular_form(f: Polynomial) -> Polynomial:
    terms = ((m, modular(c)) for m, c in f.terms.items())
    return Polynomial(modular(f.field.one).field, f.arity, terms)


def entry(f: Polynomial, monomial: Monomial) -> Scalar:
    c = f.terms.get(monomial, f.field.zero)
    return c and c * f.field(multinomial(monomial)) ** -1


def catalecticant_rank(f: Polynomial, order: int) -> int:
    """Rows and columns that divide no term are zero, and are left out."""
    cells: dict[tuple[Monomial, Monomial], Scalar] = {}
    for m in f.terms:
        afford(prod(min(e, order) + 1 for e in m), "divisors of a monomial")
        value = entry(f, m)
        for row in product(*(range(min(e, order) + 1) for e in m)):
            if sum(row) == order:
                cells[row, tuple(a - b for a, b in zip(m, row))] = value
    rows, columns = {row for row, _ in cells}, {column for _, column in cells}
    return rank([cells.get((row, column), f.field.zero) for column in columns] for row in rows)


def catalecticant(f: Polynomial, degree: int, order: int) -> Matrix:
    rows, columns = monomials(f.arity, degree - order), monomials(f.arity, order)
    afford(len(rows) * len(columns), "entries in a flattening")
    return [[entry(f, tuple(map(add, row, column))) for column in columns] for row in rows]


def koszul(f: Polynomial, listed: Json) -> tuple[Matrix, Matrix, int]:
    """The directions, the flattening, and the rank that one power gives it."""
    directions = [list(map(modular, v)) for v in f.field.matrix(listed, None, f.arity)]
    require(len(directions) in range(3, 16, 2) and f.degree, "a wrong number of directions")
    g, d, p = modular_form(f), f.degree - 1, len(directions) // 2
    blocks = [catalecticant(g.along(v), d, d // 2) for v in directions]
    return directions, koszul_flattening(blocks), comb(2 * p, p)


def koszul_equations(f: Polynomial, listed: Json, r: int) -> list[Polynomial]:
    directions, flattening, unit = koszul(f, listed)
    require(rank(flattening) == r * unit, "a flattening has too low a rank")
    field, basis = directions[0][0].field, monomials(f.arity, f.degree // 2)
    # The flattening of the 1×n matrices vᵢ holds the linear form ±vᵢ·x in place of each block.
    signed, n, size = koszul_flattening([[v] for v in directions]), f.arity, len(basis)
    forms = [[linear_form(row[i : i + n], field) for i in range(0, len(row), n)] for row in signed]
    equations = []
    for vector in kernel(flattening):
        parts = [Polynomial(field, n, zip(basis, vector[i:])) for i in range(0, len(vector), size)]
        zero = Polynomial(field, n, [])
        equations += [sum((a * b for a, b in zip(row, parts)), zero) for row in forms]
    return equations


def check_uniqueness(f: Polynomial, proof: Json, r: int) -> None:
    """The linear forms of any r terms solve some equations, which have no further solution."""
    method, d, g = get(proof, "method"), f.degree, modular_form(f)
    if method == "catalecticant":
        order = integer(keys(proof, "method order")[1], 0, (d + 1) // 2)
        return require(catalecticant_rank(g, order) == r, "the catalecticant has too low a rank")
    if method == "kernel":
        keys(proof, "method degree")
        require(d % 2 == 0 < d and catalecticant_rank(g, d // 2) == r, "the kernel is too large")
        vectors, basis = kernel(catalecticant(g, d, d // 2)), monomials(f.arity, d // 2)
        equations = [Polynomial(g.field, f.arity, zip(basis, vector)) for vector in vectors]
    else:
        _, lists, _ = keys(proof, "method directions degree")
        require(method == "koszul" and d % 2 and d >= 3 and lists, "the method does not apply")
        equations = [e for listed in items(lists) for e in koszul_equations(f, listed, r)]
    half, multiples = (d + 1) // 2, Span()
    basis = monomials(f.arity, degree := integer(proof["degree"], half + 1))
    for equation, m in product(equations, monomials(f.arity, degree - half)):
        if len(multiples.rows) < len(basis) - r:
            terms = {tuple(map(add, m, n)): c for n, c in equation.terms.items()}
            multiples.add([terms.get(n, g.field.zero) for n in basis])
    require(len(multiples.rows) >= len(basis) - r, "the equations may have more solutions")
