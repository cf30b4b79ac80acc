"""The kind `decode_gabidulin`: docs/specification/codes.md. A list a stands for Σ aⱼ·x^(qʲ)."""

from factoring import read_field
from fields import Extension, Field, Scalar, Vector, trim
from linear import Matrix, combine, rank, transpose
from reading import Json, expect, integer, items, keys, require


def decode_gabidulin(claim: Json, field: Field) -> str:
    shape, errors, listed, extension = keys(claim["input"], "shape errors word extension")
    rows, columns = (integer(length, 1) for length in items(shape, 2))
    (n, m), e, q = sorted(shape), integer(errors), field.order
    k, word, large = (
        max(n - 2 * e, 0),
        field.matrix(listed, rows, columns),
        read_field(extension, field),
    )
    require(
        q and large.order == q**m and len(large.tower) == len(field.tower) + (m > 1), "`extension`"
    )
    alpha = large.generator if isinstance(large, Extension) else large.one
    expect(claim, evidence="witness", error=0)

    def symbol(run: Vector) -> Scalar:
        return large.element(sum(c.value * q**i for i, c in enumerate(run)))

    def symbols(matrix: Matrix) -> Vector:
        return list(map(symbol, transpose(matrix) if rows > columns else matrix))

    def at(polynomial: Vector, x: Scalar) -> Scalar:
        total = large.zero
        for c in polynomial:
            total, x = total + c * x, x**q
        return total

    subject = f"a {rows}×{columns} word over {field} is within rank {e} of"
    if claim["status"] == "found":
        expect(claim, locator=None, product=None)
        message = field.vector(claim["message"], k * m)
        f = [symbol(message[i : i + m]) for i in range(0, k * m, m)]
        codeword, noise = (field.matrix(claim[key], rows, columns) for key in ("codeword", "noise"))
        require(symbols(codeword) == [at(f, alpha**i) for i in range(n)], "a wrong codeword")
        require(combine([field.one] * 2, [codeword, noise]) == word, "a wrong noise")
        require(rank(noise) <= e, "the noise has too high a rank")
        return f"{subject} a codeword"
    expect(claim, status="impossible", message=None, codeword=None, noise=None)
    if k == 0:
        expect(claim, locator=None, product=None)
        require(rank(word) > e, "the word is near the codeword 0")
        return f"{subject} no codeword"
    locator, rest = (
        trim(large.vector(claim["locator"], e + 1)),
        large.vector(claim["product"], k + e),
    )
    fits = all(at(locator, y) == at(rest, alpha**i) for i, y in enumerate(symbols(word)))
    require(locator and fits, "`locator` is 0, or does not fit `product`")
    top = len(locator) - 1
    for i in reversed(range(k)):  # long division, for the f with V(f(x)) = N(x)
        coefficient = (rest[i + top] * locator[top] ** -1) ** q ** (-top % m)
        for j, v in enumerate(locator):
            rest[i + j] += -v * coefficient**q**j
    require(any(rest), "`locator` divides `product`")
    return f"{subject} no codeword"
