"""The two ways in which a check ends early, and strict access to JSON."""

import json
import re
from fractions import Fraction
from typing import Any

Json = Any
TEXTS = ("citations", "stabiliser", "steps")  # keys whose strings may only look like numbers


class Rejected(Exception):
    """The file is malformed, or does not prove its claim."""


class NotCovered(Exception):
    """This checker has no verdict."""


def require(condition: object, failure: str) -> None:
    if not condition:
        raise Rejected(failure)


def afford(size: int, what: str) -> None:
    if size > 1 << 22:
        raise NotCovered(f"too many {what}")


def parse(content: bytes) -> Json:
    """Every number becomes an int or a Fraction, whether it is spelt 2, 2.0, "2" or "4/2"."""

    def number(text: str) -> int | Fraction:
        afford(abs(int(text.lower().partition("e")[2] or 0)), "digits")
        value = Fraction(text)
        return value.numerator if value.denominator == 1 else value

    def exact(value: Json) -> Json:
        if isinstance(value, str) and re.fullmatch("-?[0-9]+(/0*[1-9][0-9]*)?", value):
            return number(value)
        return list(map(exact, value)) if isinstance(value, list) else value

    def record(pairs: list[tuple[str, Json]]) -> Json:
        require(len(dict(pairs)) == len(pairs), "a key is repeated")
        return {k: v if k in TEXTS and isinstance(v, str) else exact(v) for k, v in pairs}

    try:
        return json.loads(content, object_pairs_hook=record, parse_float=number, parse_constant=int)
    except ValueError as error:
        raise Rejected(f"this is not JSON: {error}") from None


def get(record: Json, key: str) -> Json:
    require(isinstance(record, dict) and key in record, f"`{key}` is missing")
    return record[key]


def keys(record: Json, names: str) -> list[Json]:
    """The values of the named keys, which must be all that the record has."""
    values = [get(record, name) for name in names.split()]
    require(len(record) == len(values), f"there are more keys than: {names}")
    return values


def expect(record: Json, **values: Json) -> None:
    """Compares keys with what follows from the others. As text, since Python has 1 == True."""
    for key, value in values.items():
        require(repr(get(record, key)) == repr(value), f"`{key}` should be {value!s:.60}")


def integer(value: Json, least: int = 0, below: int = 1 << 64) -> int:
    require(type(value) is int and least <= value < below, f"{value!r:.60} is out of range")
    return int(value)


def items(value: Json, length: int | None = None) -> list[Json]:
    require(isinstance(value, list), "a list was expected")
    require(length in (None, len(value)), f"a list should have {length} items")
    return list(value)


def rising(value: Json, below: int) -> list[int]:
    indices = [integer(index, 0, below) for index in items(value)]
    require(indices == sorted(set(indices)), "indices must rise")
    return indices


def names(value: Json) -> list[str]:
    pattern = r"(?=[^\d])[\w\]'′]*(\[([\w\[\]'′]|, )*)?"
    require(all(type(x) is str and re.fullmatch(pattern, x) for x in items(value)), "a bad name")
    require(len(set(value)) == len(value), "a name is repeated")
    return list(value)
