"""The kinds `sum_of_powers` and `essential_variables`: docs/specification/sums-of-powers.md."""

from factoring import read_family, read_field, read_within, roots_lie_within, with_elements
from fields import Extension, Field, Vector, is_squarefree
from linear import Matrix, Span, inverse, minimal_polynomial, minor, multiply, rank, transpose
from polynomials import Polynomial, monomials, multinomial, power, read_polynomial
from reading import Json, expect, integer, items, keys, require


def read_input(claim: Json, field: Field, homogeneous: bool = True) -> Polynomial:
    f = read_polynomial(claim["input"])
    require(f.field.tower == field.tower, "`field` is not the input's")
    expect(claim, error=0)
    require(not 0 < f.field.characteristic <= f.degree, "the characteristic is too small")
    require(not homogeneous or len(set(map(sum, f.terms))) <= 1, "the input is no form")
    return f


def check_terms(f: Polynomial, terms: Json, within: str) -> Matrix:
    """Tests that the terms add up to f. A form Σ tʲ·lⱼ gives each lⱼ: one for each conjugate."""
    parts, expansion = [], []
    for term in items(terms):
        coefficient, form, minpoly = keys(term, "coefficient form minpoly")
        if minpoly is None:  # a family of one, for the root of t
            family = Extension([f.field.zero, f.field.one])
            coefficient, form = [coefficient], [[entry] for entry in items(form)]
        else:
            family = read_family(f.field, minpoly, within)
        scale = family.read_coefficients(coefficient)
        vector = [family.read_coefficients(entry) for entry in items(form, f.arity)]
        support = [i for i, entry in enumerate(vector) if entry]
        require(scale and support and vector[support[0]] == family.one, "a term is not normalised")
        parts += transpose([family.coefficients(entry.value) for entry in vector])
        for m in monomials(f.arity, f.degree, support):
            entry = family.trace(scale * power(vector, m, family))
            expansion.append((m, entry * f.field(multinomial(m))))
    require(Polynomial(f.field, f.arity, expansion).terms == f.terms, "the terms do not add up")
    return parts


def check_refutation(f: Polynomial, proof: Json, within: str) -> None:
    """Tests that the Hessians at the points are not those of a sum of independent powers."""
    reason, field = proof["reason"], read_field(proof["point_field"], f.field)
    points = field.matrix(proof["points"], 3 if reason == "noncommuting" else 2, f.arity)
    second_derivatives = [g.gradient() for g in f.gradient()]

    def hessian(point: Vector, field: Field) -> Matrix:
        return [[g.at(point, field) for g in row] for row in second_derivatives]

    # A Hessian is symmetric, so its rows span its image.
    hessians = [hessian(point, field) for point in points]
    joint_rank = rank(row for matrix in hessians for row in matrix)
    if reason == "singular_hessian":
        large = with_elements(field, f.arity + 1)
        for t in map(large.element, range(f.arity + 1)):
            point = [large.lift(a) + t * large.lift(b) for a, b in zip(*points)]
            require(rank(hessian(point, large)) < joint_rank, "a Hessian on the line is regular")
        return
    basis = sorted(Span(hessians[0]).rows)
    require(0 < len(basis) == joint_rank, "the first Hessian's image does not hold the others")
    first, *others = (minor(matrix, basis, basis) for matrix in hessians)
    b, c = (multiply(inverse(first), matrix) for matrix in (others[0], others[-1]))
    if reason == "noncommuting":
        require(multiply(b, c) != multiply(c, b), "the quotients commute")
    elif reason == "not_diagonalisable":
        require(not is_squarefree(minimal_polynomial(b)), "the quotient is diagonalisable")
    else:
        require(reason == "field" and f.field.extends(field), "the reason does not apply")
        require(not roots_lie_within(minimal_polynomial(b), within), "no eigenvalue lies outside")


def sum_of_powers(claim: Json, field: Field) -> str:
    within, status = read_within(claim, field, ""), claim["status"]
    f = read_input(claim, field, homogeneous=status != "unknown")
    expect(claim, degree=f.degree, evidence="none" if status == "unknown" else "witness")
    integer(claim["queries"])
    subject = f"a form of degree {f.degree} over {field}"
    if status == "impossible":
        expect(claim, rank=None, terms=None)
        check_refutation(f, claim, within)
        return f"{subject} is no sum of powers of independent forms (within: {within})"
    expect(claim, reason=None, points=None, point_field=None)
    if status != "found":
        expect(claim, status="unknown", rank=None, terms=None)
        return f"nothing is claimed of {subject}"
    parts = check_terms(f, claim["terms"], within)
    require(rank(parts) == len(parts), "the forms are dependent")
    require(f.degree != 1 or len(parts) <= 1, "a linear form is one power")
    expect(claim, rank=len(parts))
    return f"{subject} is a sum of {len(parts)} powers of independent forms (within: {within})"


def essential_variables(claim: Json, field: Field) -> str:
    f, count = read_input(claim, field, homogeneous=False), integer(claim["count"])
    expect(claim, evidence="witness")
    integer(claim["queries"])
    forms, gradient = field.matrix(claim["forms"], count, f.arity), f.gradient()
    pivots = sorted(Span(forms).rows)
    reduced = [next((j for j, c in enumerate(row) if c), None) for row in forms] == pivots and all(
        row[j] == field(i == k) for i, row in enumerate(forms) for k, j in enumerate(pivots)
    )
    require(reduced, "the forms are not in reduced row echelon form")
    large = read_field(claim["point_field"], field)
    points = large.matrix(claim["points"], count, f.arity)
    gradients = ([g.at(point, large) for g in gradient] for point in points)
    require(rank(gradients) == count, "the gradients are dependent")
    # f depends only on the forms if its gradient, monomial by monomial, lies in their span.
    occurring = {m for g in gradient for m in g.terms}
    coefficients = [[g.terms.get(m, field.zero) for g in gradient] for m in occurring]
    require(rank(forms + coefficients) == count, "the input depends on more than the forms")
    return f"a polynomial over {field} has {count} essential variables of {f.arity}"
