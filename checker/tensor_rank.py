"""The kind `tensor_rank`: docs/specification/tensor-rank.md."""

from hashlib import sha256
from itertools import combinations
from math import comb, prod

from factoring import read_family, read_within
from fields import Field, Vector
from linear import rank
from lower_bounds import PROOFS
from reading import Json, expect, get, integer, items, keys, require
from search import Search
from table import Table
from tensors import Tensor, outer, read_tensor


def check_terms(tensor: Tensor, terms: Json) -> int:
    """Tests that they add up to the tensor, and counts them. A family is a sum of conjugates."""
    field, count, family = tensor.field, 0, None
    total = [field.zero] * prod(tensor.shape)
    for term in items(terms):
        if isinstance(term, dict):
            minpoly, listed = keys(term, "minpoly vectors")
            family = read_family(field, minpoly, tensor.within)
            axes = map(items, items(listed, len(tensor.shape)), tensor.shape)
            vectors = [list(map(family.read_coefficients, axis)) for axis in axes]
            cells, count = list(map(family.trace, outer(family, vectors))), count + family.degree
        else:
            require(family is None, "families come last")
            cells, count = outer(field, tensor.read_term(term)), count + 1
        total = [a + b if b else a for a, b in zip(total, cells)]
    agree = all(tensor.known.get(cell, x) == x for cell, x in zip(tensor.cells(), total))
    require(agree, "the terms do not add up to the tensor")
    return count


def wedge(a: Vector, b: Vector) -> Vector:
    return [a[i] * b[j] + -a[j] * b[i] for i, j in combinations(range(len(a)), 2)]


def check_uniqueness(tensor: Tensor, terms: Json, proof: Json) -> None:
    axes, r = list(zip(*map(tensor.read_term, items(terms)))), len(terms)
    require(r >= 2 and len(tensor.known) == prod(tensor.shape), "uniqueness does not apply")
    if get(proof, "reason") == "kruskal":
        ranks = [integer(k, 1, r + 1) for k in items(keys(proof, "reason ranks")[1], len(axes))]
        require(sum(ranks) >= 2 * r + len(axes) - 1, "the Kruskal ranks are too low")
        for vectors, k in zip(axes, ranks):
            require(comb(r, k) <= 1 << 16, "an axis has too many sets of vectors")
            require(
                all(rank(some) == k for some in combinations(vectors, k)), "a wrong Kruskal rank"
            )
    else:
        require(proof["reason"] == "minors" and len(axes) == 3, "an unknown reason for uniqueness")
        axis = integer(keys(proof, "reason axis")[1], 0, 3)
        require(rank(axes.pop(axis)) == r, "the vectors on `axis` are dependent")
        pairs = combinations(range(r), 2)
        minors = (outer(tensor.field, [wedge(v[s], v[t]) for v in axes]) for s, t in pairs)
        require(rank(minors) == comb(r, 2), "the products of minors are dependent")


def check_shard(tensor: Tensor, shard: Json, target: int) -> str:
    by_table = isinstance(shard, dict) and "lemmas" in shard
    number, count, *_ = keys(
        shard, "number count digest indices groups symmetries" + " lemmas" * by_table
    )
    integer(number, 0, integer(count))
    slices, symmetries = tensor.view(shard), shard["symmetries"]
    require(tensor.field.order, "an exhaustive proof needs a finite field")
    content = b"".join(tensor[cell].value.to_bytes(8, "little") for cell in tensor.cells())
    expect(shard, digest=sha256(f"{number} {count} {target}".encode() + content).hexdigest())
    if by_table:
        Table(slices, symmetries).prove(shard["lemmas"], target + 1, number, count)
    else:
        found = Search.of_slices(slices, symmetries).finds(target, number, count)
        require(not found, "the shard holds a solution")
    return f", and shard {number} of {count} holds no {target} terms"


def tensor_rank(claim: Json, field: Field) -> str:
    shape, listed, target = keys(claim["input"], "shape tensor rank")
    terms, proof, within = claim["terms"], claim["proof"], read_within(claim, field, "base")
    reason, tensor = get(proof, "reason"), read_tensor(field, shape, listed, within)
    require(isinstance(reason, str) and reason in PROOFS, "an unknown reason")
    proves, evidence, further_keys = PROOFS[reason]
    keys(proof, f"reason {further_keys}")
    if "within" in claim:
        require(evidence == "witness" and claim["shard"] is None, "a search holds only in `field`")
    upper = prod(shape) // max(shape) if terms is None else check_terms(tensor, terms)
    lower = integer(claim["lower"], 0, upper + 1)
    expect(claim, upper=upper, rank=lower if lower == upper else None, error=0)
    if terms is not None and upper <= (lower if target is None else integer(target)):
        expect(claim, status="found", evidence=evidence)
    elif target is not None and lower > integer(target):
        expect(claim, status="impossible", evidence=evidence)
    else:
        expect(claim, status="unknown", evidence="none")
    require(proves(tensor, proof, lower), f"the proof does not show that the rank is ≥ {lower}")
    size = "×".join(map(str, shape))
    words = f"a {size} tensor over {field} has {lower} ≤ rank ≤ {upper} (within: {within})"
    if "unique" in claim or "uniqueness" in claim:
        expect(claim, unique=True)
        check_uniqueness(tensor, terms, get(claim, "uniqueness"))
        words += ", and the terms are unique"
    if claim["shard"] is not None:
        words += check_shard(tensor, claim["shard"], integer(target))
    return words
