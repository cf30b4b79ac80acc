"""The kinds `program` and `border_rank`: docs/specification/schemes.md."""

from itertools import product
from math import prod

from fields import Field, Vector
from linear import combine, identity
from lower_bounds import PROOFS
from reading import Json, Rejected, expect, get, integer, items, keys, names, require
from tensors import Tensor, outer, read_tensor


def read_input(claim: Json, field: Field) -> tuple[Tensor, Vector]:
    shape, listed = keys(claim["input"], "shape tensor")
    tensor = read_tensor(field, shape, listed, "base")
    expect(claim, evidence="witness", error=0)
    return tensor, [tensor[cell] for cell in tensor.cells()]


def program(claim: Json, field: Field) -> str:
    """A register holds the coefficients of a form in a, in b, or in the products aᵢ·bⱼ."""
    tensor, cells = read_input(claim, field)
    first, second, n = items(tensor.shape, 3)
    registers = [("a", unit) for unit in identity(field, first)]
    registers += [("b", unit) for unit in identity(field, second)]

    def register(number: Json, sort: str | None = None) -> tuple[str, Vector]:
        found = registers[integer(number, 0, len(registers))]
        require(sort in (None, found[0]), "a register is of the wrong sort")
        return found

    for step in items(claim["steps"]):
        match items(step):
            case ["add" | "subtract" as operation, x, y]:
                sort, u = register(x)
                weights = [field.one, field(1 if operation == "add" else -1)]
                registers.append((sort, combine(weights, [[u], [register(y, sort)[1]]])[0]))
            case ["negate", x]:
                registers.append((register(x)[0], [-c for c in register(x)[1]]))
            case ["scale", x, c]:
                registers.append((register(x)[0], outer(field, [[field.read(c)], register(x)[1]])))
            case ["multiply", x, y]:
                registers.append(("ab", outer(field, [register(x, "a")[1], register(y, "b")[1]])))
            case _:
                raise Rejected("an unknown step")
    for k, number in enumerate(items(claim["outputs"], n)):
        form = [field.zero] * (first * second) if number is None else register(number, "ab")[1]
        require(form == cells[k::n], f"output {k} is wrong")
    count = [step[0] for step in claim["steps"]].count
    products, additions = count("multiply"), count("add") + count("subtract")
    expect(claim, products=products, additions=additions, scalings=count("scale"))
    return f"{products} products and {additions} additions compute a {first}×{second}×{n} tensor over {field}"


def border_rank(claim: Json, field: Field) -> str:
    tensor, cells = read_input(claim, field)
    order, terms, proof = integer(claim["order"]), items(claim["coefficients"]), claim["proof"]
    names([claim["variable"]])
    sums: dict[int, Vector] = {}  # the coefficient of each power of ε
    zero = [field.zero] * prod(tensor.shape)
    for term in terms:
        axes = zip(items(term, len(tensor.shape)), tensor.shape)
        series = [list(enumerate(field.matrix(axis, None, length))) for axis, length in axes]
        require(all(series), "an axis of a term has no vector")
        for choice in product(*series):
            if (power := sum(exponent for exponent, _ in choice)) <= order:
                part = outer(field, [vector for _, vector in choice])
                sums[power] = [a + b for a, b in zip(sums.get(power, zero), part)]
    require(sums.pop(order, zero) == cells, "the terms do not tend to the tensor")
    require(not any(map(any, sums.values())), "a lower power of ε does not vanish")
    lower, upper = integer(claim["lower"], 0, len(terms) + 1), len(terms)
    expect(claim, upper=upper, rank=lower if lower == upper else None)
    require(get(proof, "reason") in ("flattening", "koszul"), "no bound for border rank")
    proves, _, further_keys = PROOFS[proof["reason"]]
    keys(proof, f"reason {further_keys}")
    require(proves(tensor, proof, lower), f"the proof does not show that the rank is ≥ {lower}")
    size = "×".join(map(str, tensor.shape))
    return f"a {size} tensor over {field} has {lower} ≤ border rank ≤ {upper}"
