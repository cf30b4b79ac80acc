"""The kind `pit`: docs/specification/identity-testing.md."""

from fields import Field
from polynomials import read_polynomial
from reading import Json, NotCovered, expect, integer, keys, require


def pit(claim: Json, field: Field) -> str:
    polynomial, hitset = keys(claim["input"], "polynomial hitset")
    f = read_polynomial(polynomial)
    require(field.extends(f.field), "`field` does not extend the polynomial's")
    method = claim["method"]
    require(
        method in ("coefficients", "hitset", "sidon", "schwartz_zippel", "rational"), "`method`"
    )
    require((hitset is not None) == (method == "hitset"), "`hitset` does not fit `method`")
    integer(claim["queries"]), integer(claim["random_bits"])
    integer(0 if claim["least_bits"] is None else claim["least_bits"])
    expect(claim, evidence="witness", error=0, zero=not f.terms)
    if f.terms:
        value = f.at(field.vector(claim["point"], f.arity), field)
        require(value and value == field.read(claim["value"]), "the value is wrong, or is 0")
    else:
        expect(claim, method="coefficients", point=None, value=None)
    if hitset is not None:
        if not isinstance(hitset, dict) or hitset.get("kind") != "simplex":
            raise NotCovered("of the hitting sets, only the simplex is known here")
        variables, degree, _ = keys(hitset, "variables degree kind")
        integer(variables), integer(degree)
    return f"a polynomial over {f.field} is {'not zero' if f.terms else 'zero'}"
