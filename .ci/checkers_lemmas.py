"""Changes inside a table of lemmas that keep it well formed, so that they test its mathematics."""

from collections.abc import Iterator
from copy import deepcopy
from math import comb
from random import Random
from typing import Any

Json = Any

LAST, OTHER = "0123456789abcdefghijklmnopqrstuv", "ABCDEFGHIJKLMNOPQRSTUVWXYZwxyz-_"


def read_numbers(text: str) -> list[int]:
    numbers, value, scale = [], 0, 1
    for character in text:
        value, scale = (
            value + scale * ((LAST + OTHER).index(character) % 32),
            scale * 32,
        )
        if character in LAST:
            numbers.append(value)
            value, scale = 0, 1
    return numbers


def spell(number: int) -> str:
    return LAST[number] if number < 32 else OTHER[number % 32] + spell(number // 32)


def altered_text(text: str, rng: Random) -> str:
    numbers = read_numbers(text) or [0]
    spelt, place = list(map(spell, numbers)), rng.randrange(len(numbers))
    old, end = numbers[place], place + rng.randint(1, 6)
    if rng.random() < 0.6:
        spelt[place] = spell(
            rng.choice(
                [old + 1, abs(old - 1), old ^ 2, 0, rng.choice(numbers), 2**30 - 1]
            )
        )
    else:
        padded = (
            OTHER[old % 32] + "A" * rng.choice([0, 4, 5]) + "0"
        )  # six digits are allowed
        idle = ["1", "0"]  # a count of nothing
        spelt[place:end] = rng.choice(
            [
                [],
                spelt[place:end] * 2,
                idle + spelt[place:end],
                [padded, *spelt[place + 1 : end]],
            ]
        )
        if rng.random() < 0.2:
            del spelt[place:]
    return "".join(spelt)


def unpruned(basis: list[int], bound: int, q: int) -> Json:
    """A lemma that leaves every profile to the completions, or `None` if there are too many."""
    points = (q ** len(basis) - 1) // (q - 1)
    if comb(points + bound - 2, bound - 1) > 500:
        return None

    def steps(first: int, left: int) -> str:
        return "".join(
            f"0{spell(p)}{steps(p, left - 1)}" for p in range(first, points) if left
        )

    proof = {
        "reason": "profiles",
        "citations": "",
        "stabiliser": "",
        "steps": steps(0, bound - 1),
    }
    return {"basis": basis, "bound": bound, **proof}


def alter(table: Json, q: int, rng: Random) -> str:
    """Makes one change in place, and names it."""
    lemmas = table["lemmas"]
    number = rng.choice([len(lemmas) - 1, *rng.choices(range(len(lemmas)), k=3)])
    lemma = lemmas[number]
    key = rng.choice(
        [*lemma, "bound", "table", "unpruned"] + ["steps"] * ("steps" in lemma)
    )
    if key == "bound":
        lemma["bound"] += rng.choice([1, 1, -1])
        if rng.random() < 0.5:
            del lemmas[number + 1 :]
    elif key == "basis":
        basis, code = lemma["basis"], rng.choice(rng.choice(lemmas)["basis"])
        lemma["basis"] = rng.choice(
            [
                basis[1:],
                basis[::-1],
                [*basis, code],
                [code, *basis[1:]],
                [basis[0] + 1, *basis[1:]],
            ]
        )
    elif key == "reason":
        # Another lemma's proof, or one that needs nothing but independent rows or a search.
        removal = {"reason": "removal", "axis": rng.randint(1, 2), "removed": []}
        search = {"reason": "search", "axis": rng.randint(1, 2), "symmetries": []}
        proof = rng.choice([rng.choice(lemmas), removal, search])
        lemmas[number] = {**proof, "basis": lemma["basis"], "bound": lemma["bound"]}
    elif key == "unpruned":
        lemmas[number] = (
            unpruned(lemma["basis"], lemma["bound"] + rng.randrange(2), q) or lemma
        )
    elif key == "axis":
        lemma["axis"] = 3 - lemma["axis"]
    elif key == "removed":
        if vectors := lemma["removed"]:
            vector = [rng.randrange(2) for _ in vectors[0]]
            lemma["removed"] = rng.choice(
                [
                    vectors[1:],
                    [*vectors, vector],
                    [vector, *vectors[1:]],
                    vectors + vectors[:1],
                ]
            )
    elif key in ("symmetries", "table"):
        if symmetries := (lemma if key == "symmetries" else table)["symmetries"]:
            symmetry, side = rng.choice(symmetries), rng.choice(["left", "right"])
            if rng.random() < 0.3:
                symmetry["transposed"] ^= True
            else:
                rng.shuffle(rng.choice([symmetries, symmetry[side]]))
    else:
        lemma[key] = altered_text(lemma[key], rng)
    return f"lemma {number}, {key}"


def altered_tables(
    table: Json, q: int, rng: Random, count: int
) -> Iterator[tuple[str, Json]]:
    for _ in range(count):
        copy = deepcopy(table)
        yield alter(copy, q, rng), copy
