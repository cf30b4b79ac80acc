"""The kinds `pit_entries` and `crank_rational`: docs/specification/rational-functions.md."""

from fractions import Fraction
from math import prod

from factoring import random_point, read_field, with_elements
from fields import Extension, Field, Vector, gcd, trim
from linear import rank
from polynomials import Polynomial, read_terms, require_all_variables
from reading import Json, expect, get, integer, items, keys, names, require

Entry = tuple[Polynomial, Polynomial]  # a numerator and a denominator


def are_coprime(f: Polynomial, g: Polynomial) -> bool:
    """They are if they are so on a line along which g keeps its degree, as most lines show."""
    large = with_elements(f.field, size := 64 * (f.degree + 1) * g.degree)
    ring = Extension([large.zero] * (f.degree + g.degree + 1) + [large.one])
    for _ in range(16):
        line = [ring.residue(random_point(large, 2, size)) for _ in range(f.arity)]
        a, b = (trim(ring.coefficients(h.at(line, ring).value)) for h in (f, g))
        if len(b) > g.degree and len(gcd(b, a)) == 1:
            return True
    return False


def read_entry(value: Json, field: Field, variables: list[str], fraction: bool) -> Entry:
    """It names the variables that occur in it, and is returned as a function of all."""
    spelling, own, *lists = keys(
        value, "field variables " + ("numerator denominator" if fraction else "terms")
    )
    require(read_field(spelling).tower == field.tower, "the entries' fields differ")
    require(names(own) == [name for name in variables if name in own], "`variables` does not fit")
    one = Polynomial(field, len(own), [((0,) * len(own), field.one)])
    f, g, *_ = *(read_terms(field, len(own), terms) for terms in lists), one
    require_all_variables(f, g)
    if fraction:
        monic = g.degree and next(iter(g.terms.values())) == field.one
        require(monic and are_coprime(f, g), "a fraction is not in lowest terms")

    def widen(h: Polynomial) -> Polynomial:
        terms = ((dict(zip(own, m)), c) for m, c in h.terms.items())
        return Polynomial(
            field, len(variables), ((tuple(m.get(v, 0) for v in variables), c) for m, c in terms)
        )

    return widen(f), widen(g)


def read_entries(question: Json, field: Field) -> tuple[list[int], list[str], list[Entry]]:
    shape, variables, listed = keys(question, "shape variables entries")
    count, variables = prod(map(integer, items(shape))), names(variables)
    entries = [read_entry(e, field, variables, is_fraction(e)) for e in items(listed, count)]
    require({v for entry in listed for v in entry["variables"]} == set(variables), "`variables`")
    return shape, variables, entries


def is_fraction(value: Json) -> bool:
    return isinstance(value, dict) and "numerator" in value


def values_at(entries: list[Entry], point: Vector, field: Field) -> Vector:
    require(all(g.at(point, field) for _, g in entries), "a denominator vanishes at the point")
    return [f.at(point, field) * g.at(point, field) ** -1 for f, g in entries]


def pit_entries(claim: Json, field: Field) -> str:
    listed = items(get(claim["input"], "entries"))
    base = read_field(get(listed[0], "field")) if listed else field
    require(field.extends(base), "`field` does not extend the entries'")
    shape, variables, entries = read_entries(claim["input"], base)
    zero = not any(f.terms for f, _ in entries)
    expect(claim, zero=zero, evidence="witness", error=0, method="coefficients")
    expect(claim, queries=0, random_bits=0, least_bits=None)
    if zero:
        expect(claim, entry=None, point=None, value=None)
        return f"every rational function of the input over {base} is zero"
    place = 0
    for index, length in zip(items(claim["entry"], len(shape)), shape):
        place = place * length + integer(index, 0, length)
    value = values_at(entries, field.vector(claim["point"], len(variables)), field)[place]
    require(value and value == field.read(claim["value"]), "the value is wrong, or is 0")
    return f"entry {claim['entry']} of the input over {base} is not zero"


def kills(row: list[Entry], vector: list[Entry]) -> bool:
    """Adds the products up by denominator, and then brings the sums over a common one."""
    sums: dict[frozenset[object], Entry] = {}
    for (f, g), (h, _) in zip(row, vector):
        key = frozenset(g.terms.items())
        sums[key] = (sums[key][0] + f * h if key in sums else f * h, g)
    top, bottom = sums.popitem()[1]
    for f, g in sums.values():
        top, bottom = top * g + f * bottom, bottom * g
    return not top.terms


def crank_rational(claim: Json, field: Field) -> str:
    shape, variables, entries = read_entries(claim["input"], field)
    (m, n), r = items(shape, 2), integer(claim["rank"])
    rows = [entries[i * n : (i + 1) * n] for i in range(m)]
    large = read_field(claim["point_field"], field)
    point = large.vector(claim["point"], len(variables))
    require(rank(values_at(row, point, large) for row in rows) >= r, "the point has too low a rank")
    if claim["evidence"] == "witness":
        expect(claim, error=0)
        listed = items(claim["kernel"], 0 if r == min(m, n) else n - r)
        kernel = [[read_entry(e, field, variables, False) for e in items(v, n)] for v in listed]
        require(
            rank(values_at(v, point, large) for v in kernel) == len(kernel), "a dependent kernel"
        )
        require(all(kills(row, v) for row in rows for v in kernel), "`kernel` is not killed")
    else:
        # With its denominators cleared, a minor has a degree below d.
        expect(claim, evidence="probable", error=Fraction(1, 2**64), kernel=None)
        d = 1 + sum(f.degree + g.degree for f, g in entries)
        large, trials = with_elements(field, d << 17), 0
        while trials < 4:
            point = random_point(large, len(variables), d << 17)
            if all(g.at(point, large) for _, g in entries):
                trials += 1
                found = rank(values_at(row, point, large) for row in rows)
                require(found <= r, "a random point has a greater rank")
    return f"a {m}×{n} matrix of rational functions over {field} has rank {r}"
