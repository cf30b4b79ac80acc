"""Linear algebra on long vectors over a small field. A vector is an int with a byte per entry."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from operator import getitem, xor

from fields import Field, Scalar
from reading import require

Echelon = dict[int, int]  # each row under the place of its last non-zero entry, which is 1


def join(entries: Iterable[int]) -> int:
    return int.from_bytes(bytes(entries), "little")


def split(vector: int, length: int = 0) -> bytes:
    return vector.to_bytes(length or (vector.bit_length() + 7) // 8, "little")


def pack(vector: Iterable[Scalar]) -> int:
    return join(entry.value for entry in vector)


def last_place(vector: int) -> int:
    return vector.bit_length() - 1 >> 3


class Packed:
    def __init__(self, field: Field) -> None:
        require(0 < field.order <= 256, "this proof needs a field of at most 256 elements")
        self.q, self.p = field.order, field.characteristic
        elements = list(map(field.element, range(self.q)))
        self.sums = [bytes((a + b).value for b in elements) for a in elements]
        self.products = [bytes((a * b).value for b in elements).ljust(256) for a in elements]
        self.negatives = [row.index(0) for row in self.sums]
        self.inverses = [row.find(1) for row in self.products]
        self.add: Callable[[int, int], int] = (
            xor if self.p == 2 else self.add_modulo if self.q == self.p < 128 else self.add_by_table
        )

    def add_modulo(self, u: int, v: int) -> int:
        """Adding 128 − p sets the top bit of just those bytes that have reached p."""
        total = u + v
        low, bias = self.masks(total.bit_length() >> 3)
        return total - (total + bias >> 7 & low) * self.p

    @cache  # noqa: B019
    def masks(self, last: int) -> tuple[int, int]:
        return join([1] * (last + 1)), join([128 - self.p] * (last + 1))

    def add_by_table(self, u: int, v: int) -> int:
        longer = split(max(u, v))
        return join(map(getitem, map(self.sums.__getitem__, longer), split(min(u, v), len(longer))))

    def times(self, factor: int, vector: int) -> int:
        if factor < 2:
            return vector if factor else 0
        return int.from_bytes(split(vector).translate(self.products[factor]), "little")

    def normalise(self, vector: int) -> int:
        """The multiple whose last non-zero entry is 1."""
        return vector and self.times(self.inverses[vector >> 8 * last_place(vector)], vector)

    def combine(self, weights: Iterable[int], vectors: Iterable[int]) -> int:
        total = 0
        for weight, vector in zip(weights, vectors):
            if weight:
                total = self.add(total, self.times(weight, vector))
        return total

    def outer(self, u: int, v: int, length: int) -> int:
        """The matrix u·vᵀ, row after row, where v has this length."""
        return sum(self.times(x, v) << 8 * length * i for i, x in enumerate(split(u)) if x)

    def combinations(self, vectors: Iterable[int]) -> list[int]:
        """All of them, in the order of the codes of their weights."""
        found, add = [0], self.add
        for vector in vectors:
            multiples = [self.times(factor, vector) for factor in range(1, self.q)]
            found += [add(multiple, old) for multiple in multiples for old in found]
        return found

    def echelon(self, vectors: Iterable[int], start: Echelon | None = None) -> Echelon:
        rows = dict(start or {})
        for vector in vectors:
            while vector and (place := vector.bit_length() - 1 >> 3) in rows:
                factor = self.negatives[vector >> 8 * place]
                vector = self.add(
                    vector, rows[place] if factor == 1 else self.times(factor, rows[place])
                )
            if vector:
                rows[place] = self.normalise(vector)
        return rows

    def rank(self, vectors: Iterable[int]) -> int:
        return len(self.echelon(vectors))

    def independent(self, vectors: Sequence[int]) -> list[int]:
        """The places of the vectors that do not depend on those before them."""
        kept: list[int] = []
        for place, vector in enumerate(vectors):
            if self.rank([*(vectors[i] for i in kept), vector]) > len(kept):
                kept.append(place)
        return kept

    def clear(self, vectors: Iterable[int], pivot: int, place: int) -> list[int]:
        """Adds to each vector the multiple of `pivot` that makes it zero at `place`."""
        shift, add = 8 * place, self.add
        entry = 255 << shift
        if self.q == 2:  # the same, several times as fast
            return [v ^ pivot if v & entry else v for v in vectors]
        scale = self.products[self.inverses[(pivot & entry) >> shift]]
        multiples = [self.times(scale[factor], pivot) for factor in self.negatives]
        return [add(v, multiples[x >> shift]) if (x := v & entry) else v for v in vectors]

    def eliminate(self, vectors: list[int], values: list[int], place: int) -> list[int]:
        """Given a linear function's values, clears them with the vector at `place`, and drops it."""
        pivot, scale, add = vectors[place], self.products[self.inverses[values[place]]], self.add
        multiples = [self.times(scale[factor], pivot) for factor in self.negatives]
        cleared = [add(v, multiples[x]) if x else v for v, x in zip(vectors, values)]
        del cleared[place]
        return cleared

    def modulo(self, vectors: Iterable[int], basis: Echelon) -> Iterable[int]:
        """Residues, which are equal just if the vectors are proportional modulo the basis."""
        for place in sorted(basis, reverse=True):
            vectors = self.clear(vectors, basis[place], place)
        return vectors if self.q == 2 else map(self.normalise, vectors)


class Points:
    """The vectors of some length whose first non-zero entry is 1, in the order of their codes."""

    def __init__(self, linear: Packed, length: int) -> None:
        vectors = linear.combinations(1 << 8 * i for i in range(length))
        self.codes = [c for c, v in enumerate(vectors) if split(v).lstrip(b"\0")[:1] == b"\1"]
        self.linear, points = linear, [vectors[code] for code in self.codes]
        self.entries = [split(point, length) for point in points]
        self.coordinates = list(map(join, zip(*self.entries)))  # entry i of every point
        self.numbers = {
            linear.times(factor, point): number
            for number, point in enumerate(points)
            for factor in range(1, linear.q)
        }

    @cache  # noqa: B019
    def zeros(self, phi: bytes) -> frozenset[int]:
        """The points a with φ·a = 0."""
        values = split(self.linear.combine(phi, self.coordinates), len(self.entries))
        return frozenset(point for point, value in enumerate(values) if not value)

    def common_zeros(self, forms: Iterable[bytes]) -> frozenset[int]:
        return frozenset.intersection(*map(self.zeros, forms))

    def images(self, columns: Sequence[int]) -> list[int]:
        """Where the invertible matrix with these columns moves each point."""
        vectors = self.linear.combinations(columns)
        return [self.numbers[vectors[code]] for code in self.codes]


packed, points_of = cache(Packed), cache(Points)
