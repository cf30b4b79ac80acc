"""The kind `waring_rank`: docs/specification/waring-rank.md."""

from math import comb, prod

from apolarity import catalecticant_rank, check_uniqueness, entry, koszul, modular_form
from factoring import nonreal_roots, radical, read_field, read_within, roots_lie_within
from fields import Field, Vector, derivative, gcd, is_squarefree, trim
from linear import Matrix, apply, rank
from polynomials import Polynomial
from powers import check_refutation, check_terms, read_input
from reading import Json, Rejected, expect, get, integer, items, keys, require, rising


def monomial_ranks(f: Polynomial) -> int:
    """Carlini, Catalisano and Geramita's formula for each monomial, added up."""
    return sum(prod(sorted(e + 1 for e in m if e)[1:]) for m in f.terms)


def substituted(f: Polynomial, proof: Json) -> Polynomial:
    if list(proof) == ["method"]:
        return f
    return f.substitute(f.field.matrix(keys(proof, "method substitution")[1], None, f.arity))


def hankel(entries: Vector, columns: int) -> Matrix:
    return [entries[i : i + columns] for i in range(len(entries) + 1 - columns)]


def binary_entries(f: Polynomial, pair: Json) -> Vector:
    x, y = rising(items(pair, 2), f.arity)
    on_pair = ({x: f.degree - j, y: j} for j in range(f.degree + 1))
    return [entry(f, tuple(m.get(i, 0) for i in range(f.arity))) for m in on_pair]


def read_apolar(f: Polynomial, proof: Json, within: str) -> tuple[Vector, int, bool]:
    """The entries of f on the pair, the apolar form's degree, and whether that form is good."""
    _, pair, listed = keys(proof, "method pair apolar")
    entries, apolar = binary_entries(f, pair), f.field.vector(listed)
    require(any(apolar) and 2 <= len(apolar) <= len(entries), "`apolar` is 0 or of a wrong length")
    require(not any(apply(hankel(entries, len(apolar)), apolar)), "the form is not apolar")
    g = trim(apolar)
    distinct = len(apolar) - len(g) <= 1 and is_squarefree(g)
    return entries, len(apolar) - 1, distinct and roots_lie_within(g, within)


def real_linear_factors(entries: Vector) -> int:
    g = trim([a * a.field(comb(len(entries) - 1, j)) for j, a in enumerate(entries)])
    count = len(entries) - len(g)  # the roots at infinity
    while len(g) > 1:
        count, g = count + len(radical(g)) - 1 - nonreal_roots(g), gcd(g, derivative(g))
    return count


def lower_bound(f: Polynomial, proof: Json, within: str) -> int:
    match method := get(proof, "method"):
        case "catalecticant":
            return catalecticant_rank(modular_form(f), integer(keys(proof, "method order")[1]))
        case "koszul":
            _, flattening, unit = koszul(f, keys(proof, "method directions")[1])
            return -(-rank(flattening) // unit)
        case "repeated_root" | "outside_root":  # Sylvester
            entries, s, good = read_apolar(
                f, proof, within if method == "outside_root" else "complex"
            )
            require(not good, "the apolar form has different roots, all within the field")
            require(rank(hankel(entries, s)) == s, "a form of lower degree is apolar")
            return f.degree + 2 - s
        case "real_roots":  # Reznick
            entries = binary_entries(f, keys(proof, "method pair")[1])
            require(f.field.tower == [0] and within != "complex", "the forms need not be real")
            require(rank(hankel(entries, 2)) == 2, "the form is a power on this pair")
            return real_linear_factors(entries)
        case "monomials":
            g = substituted(f, proof)
            coprime = all(sum(map(bool, exponents)) <= 1 for exponents in zip(*g.terms))
            require(g.degree >= 2 and coprime, "the formula for monomials does not apply")
            return monomial_ranks(g)
        case "derivative":
            _, listed, point_field = keys(proof, "method direction point_field")
            field = read_field(point_field, f.field)
            g = Polynomial(field, f.arity, ((m, field.lift(c)) for m, c in f.terms.items()))
            first = g.along(direction := field.vector(listed, f.arity))
            second = first.along(direction)
            drops = (
                catalecticant_rank(first, k) - catalecticant_rank(second, k)
                for k in range(f.degree)
            )
            return max(sum(drops), 0)
        case "conic_and_tangent":
            get(proof, "substitution")
            require(set(substituted(f, proof).terms) == {(2, 1, 0), (0, 2, 1)}, "another cubic")
            return 5
        case "dependent":
            keys(proof, "method reason points point_field")
            check_refutation(f, proof, within)
            return catalecticant_rank(f, 1) + 1
    raise Rejected("an unknown method of `lower_proof`")


def upper_bound(f: Polynomial, proof: Json, terms: Json, within: str) -> int:
    method = get(proof, "method")
    require((terms is not None) == (method == "terms"), "`terms` does not fit `upper_proof`")
    if method == "terms":
        keys(proof, "method")
        return len(check_terms(f, terms, within))
    essential = catalecticant_rank(f, 1)
    if method == "distinct_roots":
        entries, s, good = read_apolar(f, proof, within)
        require(good, "the apolar form has a repeated root, or one outside the field")
        require(rank(hankel(entries, 2)) == essential, "the pair loses a variable")
        return s
    if method == "monomials":
        g = substituted(f, proof)
        require(within == "complex" and catalecticant_rank(g, 1) == essential, "no bound for f")
        return monomial_ranks(g)
    require(keys(proof, "method") == ["dimension"], "an unknown method of `upper_proof`")
    return comb(essential + f.degree - 1, f.degree) if f.degree else len(f.terms)


def waring_rank(claim: Json, field: Field) -> str:
    f, within = read_input(claim, field), read_within(claim, field, "complex")
    lower = lower_bound(f, claim["lower_proof"], within)
    upper = upper_bound(f, claim["upper_proof"], claim["terms"], within)
    expect(claim, lower=lower, upper=upper)
    if lower == upper:
        expect(claim, status="found", rank=lower, evidence="witness")
    else:
        expect(claim, status="unknown", rank=None, evidence="none")
    words = f"a form of degree {f.degree} over {field} has {lower} ≤ Waring rank ≤ {upper} (within: {within})"
    if "unique" in claim or "unique_proof" in claim:
        expect(claim, unique=True, status="found", upper_proof={"method": "terms"})
        check_uniqueness(f, get(claim, "unique_proof"), upper)
        words += ", and the terms are unique"
    return words
