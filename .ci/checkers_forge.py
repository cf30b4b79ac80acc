"""Forged versions of a certificate. Some are still true: the checkers only have to agree."""

import json
from collections.abc import Iterator
from hashlib import sha256
from itertools import product
from random import Random
from typing import Any

from checkers_lemmas import altered_tables, unpruned

Json = Any
Place = tuple[str | int, ...]
Forgery = tuple[str, str]  # what was changed, and the file's text

FIELDS = [
    {"characteristic": 0, "modulus": None},
    {"characteristic": 2, "modulus": None},
    {"characteristic": 3, "modulus": None},
    {"characteristic": 2, "modulus": [1, 1, 1]},
    {"characteristic": 0, "modulus": [1, 0, 1]},
    {"characteristic": 0, "modulus": [-2, 0, 1]},
    # These are no fields. The large numbers are strong pseudoprimes to the first primes.
    {"characteristic": 561, "modulus": None},
    {"characteristic": "3825123056546413051", "modulus": None},
    {"characteristic": "318665857834031151167461", "modulus": None},
    {"characteristic": 2, "modulus": [1, 0, 1, 0, 1]},
    {"characteristic": 3, "modulus": [2, 0, 1]},
    {"characteristic": 0, "modulus": [-4, 0, 1]},
    {
        "characteristic": 2,
        "modulus": [1, 1, 1],
        "base": {"characteristic": 2, "modulus": [1, 1, 1]},
    },
]


def places(value: Json, above: Place = ()) -> Iterator[tuple[Place, Json]]:
    yield above, value
    if isinstance(value, (dict, list)):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*above, key))


def role(place: Place) -> str:
    """The same for all entries of a list."""
    return ".".join("*" if isinstance(key, int) else key for key in place)


def replace(value: Json, place: Place, new: Json) -> Json:
    if not place:
        return new
    copy = value.copy()
    copy[place[0]] = replace(value[place[0]], place[1:], new)
    return copy


def substitute(value: Json, old: Json, new: Json) -> Json:
    """Changes every copy of a part, so that the copies still agree."""
    if value == old:
        return new
    if isinstance(value, dict):
        return {key: substitute(part, old, new) for key, part in value.items()}
    return value


def variations(value: Json) -> list[Json]:
    if isinstance(value, bool):
        return [not value, int(value), None]
    if isinstance(value, int):
        near = [value + 1, value - 1, 0, -value, 2 * value + 3]
        return [*near, str(value), float(value), f"{2 * value}/2", "1/2", True, None]
    if isinstance(value, str):
        return [value + "0", "+" + value, "", 1, None]
    if isinstance(value, list):
        cut = [value[1:], value[:-1], [], None]
        return [
            *cut,
            value + value[-1:],
            value[:1] + value[:-1],
            value[::-1],
            [*value, 0],
        ]
    if isinstance(value, dict):
        fewer = [{k: v for k, v in value.items() if k != key} for key in value]
        return [*fewer, {**value, "note": None}, dict(reversed(value.items())), None]
    return [0, [], False]


def flatten(value: Json) -> list[Json]:
    return [part for _, part in places(value) if not isinstance(part, list)]


def restate(claim: Json) -> Json:
    """Makes the derived keys fit, so that only the mathematics can give a forgery away."""
    claim = dict(claim)
    if claim["kind"] == "tensor_rank":
        target, terms = claim["input"]["rank"], claim["terms"]
        if terms is not None:
            claim["upper"] = sum(
                len(t["minpoly"]) - 1 if "minpoly" in t else 1 for t in terms
            )
        lower, upper = claim["lower"], claim["upper"]
        claim["rank"] = lower if lower == upper else None
        if terms is not None and upper <= (lower if target is None else target):
            claim["status"] = "found"
        elif target is not None and lower > target:
            claim["status"] = "impossible"
        else:
            claim["status"], claim["evidence"] = "unknown", "none"
        if shard := claim["shard"]:
            text = f"{shard['number']} {shard['count']} {target}".encode()
            cells = (x.to_bytes(8, "little") for x in flatten(claim["input"]["tensor"]))
            claim["shard"] = {
                **shard,
                "digest": sha256(text + b"".join(cells)).hexdigest(),
            }
    if claim["kind"] == "waring_rank":
        settled = claim["lower"] == claim["upper"]
        claim["rank"] = claim["lower"] if settled else None
        claim["status"] = "found" if settled else "unknown"
        claim["evidence"] = "witness" if settled else "none"
    if claim["kind"] == "border_rank":
        claim["upper"] = len(claim["coefficients"])
        claim["rank"] = claim["lower"] if claim["lower"] == claim["upper"] else None
    if claim["kind"] in ("ncrank", "crank"):
        claim["matrices"] = claim["input"]["matrices"]
    return claim


def random_field(rng: Random) -> Json:
    """Its modulus is often reducible, and then seldom has a root."""
    p = rng.choice([0, 0, 2, 3, 5])
    a, b = (
        [rng.randrange(-3, 4) for _ in range(rng.randint(2, 3))] + [1] for _ in range(2)
    )
    modulus = [0] * (len(a) + len(b) - 1)
    for (i, x), (j, y) in product(enumerate(a), enumerate(b)):
        modulus[i + j] += x * y
    modulus[0] += rng.choice([0, 1])
    if rng.random() < 0.5:
        return {"characteristic": p, "modulus": [c % p if p else c for c in modulus]}
    base = {
        0: [rng.choice([-2, 1, 3]), 0, 1],
        2: [1, 1, 1],
        3: [1, 0, 1],
        5: [2, 0, 1],
    }[p]
    return {
        "characteristic": p,
        "modulus": [
            c % p**2 if p else [c, 0] for c in rng.choice([a, [a[0], 0, b[0], 0, 1]])
        ],
        "base": {"characteristic": p, "modulus": base},
    }


def overclaims(claim: Json, rng: Random) -> Iterator[tuple[str, Json]]:
    """Claims that are well formed, and say more than the true one."""
    is_trivial = claim["kind"] == "pit" and claim["zero"]  # it holds over any field
    for field in FIELDS + [random_field(rng) for _ in range(200 * is_trivial)]:
        yield f"every field = {field}", substitute(claim, claim.get("field", ()), field)
    if claim["kind"] in ("tensor_rank", "sum_of_powers", "waring_rank"):
        for within in "base", "real", "complex":
            yield f"within {within}", {**claim, "within": within}
        yield (
            "not within",
            {key: value for key, value in claim.items() if key != "within"},
        )
    proof: Json
    if claim["kind"] == "waring_rank":
        for change in {"lower": claim["lower"] + 1}, {"upper": claim["upper"] - 1}:
            yield str(change), restate({**claim, **change})
        for order in range(4):
            for proof in (
                {"method": "catalecticant", "order": order},
                {"method": "kernel", "degree": order + 1},
            ):
                yield (
                    f"unique by {proof}",
                    {**claim, "unique": True, "unique_proof": proof},
                )
        # Another method, with each bound that it might give.
        roots, monomials = (
            {"method": "real_roots", "pair": [0, 1]},
            {"method": "monomials"},
        )
        for bound in range(7):
            for proof in roots, monomials, {"method": "catalecticant", "order": 5}:
                yield (
                    f"{proof} ≥ {bound}",
                    restate({**claim, "lower": bound, "lower_proof": proof}),
                )
    if claim["kind"] == "tensor_rank":
        yield "lower = 0", restate({**claim, "lower": 0})
        ranks = [min(length, claim["upper"]) for length in claim["input"]["shape"]]
        for proof in (
            {"reason": "kruskal", "ranks": ranks},
            {"reason": "minors", "axis": 2},
        ):
            yield f"unique by {proof}", {**claim, "unique": True, "uniqueness": proof}
        for evidence in "witness", "exhaustive":
            raised = {**claim, "lower": claim["lower"] + 1, "evidence": evidence}
            yield f"lower + 1, {evidence}", restate(raised)
            question = {**claim["input"], "rank": claim["lower"]}
            raised = {**raised, "input": question, "terms": None, "shard": None}
            shape = sorted(question["shape"])
            cells = len(flatten(question["tensor"])) // shape[-1]
            yield f"refuted, {evidence}", restate({**raised, "upper": cells})
    if (
        claim["kind"] == "tensor_rank"
        and claim["shard"]
        and claim["shard"]["number"] == 1
    ):
        # With one more term there are solutions. Which shards hold them tests the tasks' order.
        question = {**claim["input"], "rank": claim["input"]["rank"] + 1}
        for number in range(24):
            shard = {**claim["shard"], "number": number, "count": 24}
            yield (
                f"shard {number}",
                restate({**claim, "input": question, "shard": shard}),
            )


def order(field: Json) -> int:
    base = order(field["base"]) if "base" in field else field["characteristic"]
    return int(int(base) ** (len(field["modulus"] or [0, 1]) - 1))


def false_tables(claim: Json, rng: Random, limit: int) -> Iterator[tuple[str, Json]]:
    """Changes to each table of lemmas, and tables that rest on completions alone."""
    q = order(claim["field"])
    for place, part in places(claim):
        if isinstance(part, dict) and "lemmas" in part:
            for label, table in altered_tables(part, q, rng, limit // 2):
                label, changed = f"{place}: {label}", replace(claim, place, table)
                yield label, changed
                if place[0] == "proof":  # so that only the lemmas can be at fault
                    lower = table["lemmas"][-1]["bound"]
                    changed = {**changed, "lower": lower, "evidence": "exhaustive"}
                    yield f"{label}, restated", restate(changed)
    # Which shards hold a solution tests the signatures, and the completions both ways.
    shape, cells = claim["input"]["shape"], flatten(claim["input"]["tensor"])
    if not 0 < q <= 256 or len(shape) != 3 or None in cells:
        return
    if lemma := unpruned([q**i for i in range(shape[0])], claim["lower"] + 1, q):
        view = {"indices": [list(range(n)) for n in shape], "groups": [0, 1, 2]}
        shard = {**view, "count": 11, "symmetries": [], "lemmas": [lemma]}
        question = {**claim["input"], "rank": claim["lower"]}
        for number in range(11):
            changed = {**claim, "input": question, "shard": {**shard, "number": number}}
            yield f"unpruned shard {number}", restate(changed)


def forgeries(
    claim: Json, relatives: list[Json], rng: Random, limit: int
) -> list[Forgery]:
    """All overclaims, and `limit` changes of one part, to a variation or to a relative's part."""
    parts: dict[str, list[tuple[Place, Json]]] = {}
    for place, value in places(claim):
        parts.setdefault(role(place), []).append((place, value))
    borrowed: dict[str, list[Json]] = {}
    for relative in relatives:
        for place, value in places(relative):
            borrowed.setdefault(role(place), []).append(value)
    changes = []
    for name, alike in parts.items():
        for place, value in rng.sample(alike, min(2, len(alike))):
            others = rng.choices(borrowed[name], k=4) if place else []
            changes += [(place, new) for new in variations(value) + others]

    forged = list(overclaims(claim, rng))
    if claim["kind"] == "tensor_rank":
        forged += false_tables(claim, rng, limit)
    for place, new in rng.sample(changes, min(limit, len(changes))):
        label = f"{'.'.join(map(str, place))} = {json.dumps(new):.100}"
        changed = replace(claim, place, new)
        forged.append((label, changed))
        try:
            forged.append((f"{label}, restated", restate(changed)))
        except (TypeError, KeyError, AttributeError, OverflowError, ValueError):
            continue  # too broken to have derived keys
    text = json.dumps(claim)
    labels = {json.dumps(changed): label for label, changed in reversed(forged)}
    labels[text[:-1] + ', "format": 1}'] = "a repeated key"
    labels[text[:-1]] = "cut short"
    labels[text + "{}"] = "more after the end"
    labels["\ufeff" + text] = "a byte-order mark"
    labels.pop(text, None)
    return [(label, text) for text, label in labels.items()]
