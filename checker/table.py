"""The reason `table` for a lower bound on tensor rank: docs/specification/table.md."""

from __future__ import annotations

import re
from functools import cached_property

from completion import Completions, Slices, concise, flat, layers, transposed
from linear import Matrix, entries, multiply, transpose
from packed import join, pack, packed, points_of, split
from reading import Json, get, integer, items, keys, require
from search import Search, read_symmetry

DIGITS = "0123456789abcdefghijklmnopqrstuv" + "ABCDEFGHIJKLMNOPQRSTUVWXYZwxyz-_"
NUMBER = re.compile(f"[{re.escape(DIGITS[32:])}]{{0,5}}[{DIGITS[:32]}]")


class Numbers:
    """Those that a string spells, to be read in order."""

    def __init__(self, text: Json) -> None:
        require(isinstance(text, str), "a string was expected")
        spelt = NUMBER.findall(text)
        require("".join(spelt) == text, "a string is no sequence of numbers")
        values = {
            s: sum(DIGITS.index(c) % 32 << 5 * i for i, c in enumerate(s)) for s in set(spelt)
        }
        self.left = [values[s] for s in reversed(spelt)]

    def read(self, below: int = 1 << 30) -> int:
        require(self.left and self.left[-1] < below, "a number is missing or out of range")
        return self.left.pop()

    def word(self, letters: list[list[int]], values: list[int]) -> list[int]:
        """Reads a word, and applies it. A letter lists the image of each value."""
        for _ in range(self.read()):
            letter = letters[self.read(len(letters))]
            values = [letter[value] for value in values]
        return values


class Table:
    def __init__(self, slices: list[Matrix], symmetries: Json) -> None:
        self.field, self.k = slices[0][0][0].field, len(slices)
        self.height, self.width, q = len(slices[0]), len(slices[0][0]), self.field.order
        require(0 < q <= 256, "a table needs a field of at most 256 elements")
        require((q**self.k - 1) // (q - 1) <= 1400, "a table has too many slices")
        require(max(self.height, self.width) < (32 if q > 3 else 64), "the slices are too large")
        require(len(items(symmetries)) <= 128, "a table has too many symmetries")
        self.linear = linear = packed(self.field)
        self.matrices = linear.combinations(pack(entries(s)) for s in slices)  # by code
        self.codes = {matrix: code for code, matrix in enumerate(self.matrices)}
        require(len(self.codes) == q**self.k, "the slices are dependent")
        self.letters: list[list[int]] = []
        for symmetry in symmetries:
            left, right, flip = read_symmetry(self.field, symmetry, self.height, self.width)
            halves = (multiply(left, transpose(s) if flip else s) for s in slices)
            images = [pack(entries(multiply(half, transpose(right)))) for half in halves]
            require(all(x in self.codes for x in images), "a symmetry does not keep the slices")
            letter = [self.codes[matrix] for matrix in linear.combinations(images)]
            self.letters += [letter, sorted(range(len(letter)), key=letter.__getitem__)]
        self.proved: list[tuple[list[int], int]] = []  # the basis and the bound of each lemma

    def rows(self, matrix: int) -> list[bytes]:
        cells = split(matrix, self.height * self.width)
        return [cells[i : i + self.width] for i in range(0, len(cells), self.width)]

    def prove(self, lemmas: Json, lower: int, shard: int, shards: int) -> None:
        require(items(lemmas), "a table has no lemma")
        for number, lemma in enumerate(lemmas):
            is_shared = shards > 1 and number == len(lemmas) - 1
            basis = [integer(code, 0, len(self.matrices)) for code in items(get(lemma, "basis"))]
            bound, matrices = (
                integer(get(lemma, "bound"), 1, 256),
                [self.matrices[c] for c in basis],
            )
            require(0 < len(basis) == self.linear.rank(matrices), "a basis is empty or dependent")
            require(not is_shared or (len(basis), bound) == (self.k, lower), "a shard's last lemma")
            slices = list(map(self.rows, matrices))
            if get(lemma, "reason") == "removal":
                *_, axis, removed = keys(lemma, "basis bound reason axis removed")
                holds = self.removal(along(axis, slices), removed, bound)
            elif lemma["reason"] == "search":
                *_, axis, symmetries = keys(lemma, "basis bound reason axis symmetries")
                holds = self.search(along(axis, concise(self.linear, slices)), symmetries, bound)
            else:
                require(lemma["reason"] == "profiles", "a lemma has an unknown reason")
                texts = keys(lemma, "citations stabiliser steps basis bound reason")[:3]
                citations, stabiliser, steps = map(Numbers, texts)
                profiles = Profiles(self, basis, bound - 1, citations, stabiliser)
                holds = profiles.refute(steps, *((shard, shards) if is_shared else (0, 1)))
            require(holds, f"lemma {number} does not hold")
            self.proved.append((basis, bound))
        require(bound >= lower, f"the last lemma does not show that the rank is ≥ {lower}")

    def removal(self, given: Slices, removed: Json, bound: int) -> bool:
        linear, vectors, width = self.linear, flat(given), len(given[0][0])
        weights = self.field.matrix(removed, None, len(given))
        s, size = len(weights), len(given[0]) * width
        require(linear.q**s <= 4096, "too many layers are removed")
        vectors = [linear.combine(split(pack(row)), vectors) for row in weights] + vectors
        places, changes = linear.independent(vectors), linear.combinations(vectors[:s])
        require(places[:s] == list(range(s)), "the removed layers are dependent")
        options = []  # for each kept layer, the rows of each way to change it
        for place in places[s:]:
            changed = (split(linear.add(vectors[place], change), size) for change in changes)
            options.append(
                [[join(x[i : i + width]) for i in range(0, size, width)] for x in changed]
            )

        def is_large(span: list[int], rest: list[list[list[int]]]) -> bool:
            if len(span) >= bound - s or not rest:
                return len(span) >= bound - s
            larger = set()
            for rows in rest[0]:
                new = linear.echelon(span + rows)
                if len(new) == len(span):
                    return is_large(span, rest[1:])
                larger.add(tuple(new.values()))
            return all(is_large(list(x), rest[1:]) for x in larger)

        return is_large([], options)

    def search(self, given: Slices, symmetries: Json, bound: int) -> bool:
        slices = [[list(map(self.field.element, row)) for row in rows] for rows in given]
        return not Search.of_slices(slices, symmetries).finds(bound - 1)


def along(axis: Json, slices: Slices) -> Slices:
    return layers(slices if integer(axis, 1, 3) == 1 else transposed(slices))


class Profiles:
    """A lemma that goes through the multisets of r first factors."""

    def __init__(
        self, table: Table, basis: list[int], r: int, citations: Numbers, stabiliser: Numbers
    ) -> None:
        self.table, self.r, linear = table, r, table.linear
        self.points, self.basis = points_of(linear, len(basis)), [table.matrices[c] for c in basis]
        units = linear.combinations(1 << 8 * i for i in range(len(basis)))
        weights = dict(zip(linear.combinations(self.basis), units))

        def read_images(numbers: Numbers, codes: list[int]) -> list[bytes]:
            images = [table.matrices[code] for code in numbers.word(table.letters, codes)]
            require(all(x in weights for x in images), "a word leads out of a lemma's slices")
            return [split(weights[x], len(basis)) for x in images]

        self.cited: list[list[bytes]] = []
        self.citations: list[tuple[int, frozenset[int]]] = []  # r − L, and the points that it holds
        while citations.left:
            codes, bound = table.proved[citations.read(len(table.proved))]
            self.cited.append(read_images(citations, codes))
            self.citations.append((r - bound, self.points.common_zeros(self.cited[-1])))
        self.moves: list[list[int]] = []
        while stabiliser.left:
            require(len(self.moves) < 256, "a stabiliser has too many words")
            columns = zip(*read_images(stabiliser, basis))
            self.moves.append(self.points.images(list(map(join, columns))))

    @cached_property
    def completions(self) -> Completions:
        return Completions(self.table.linear, list(map(self.table.rows, self.basis)), self.cited)

    @cached_property
    def ranks(self) -> dict[bytes, int]:
        linear = self.table.linear
        matrices = {phi: linear.combine(phi, self.basis) for phi in self.points.entries}
        return {phi: linear.rank(map(join, self.table.rows(x))) for phi, x in matrices.items()}

    def signature(self, profile: list[int]) -> int:
        total = 0
        for phi, rank in self.ranks.items():
            weight = len(profile) - sum(map(self.points.zeros(phi).__contains__, profile))
            total += (257 * weight + rank) ** 3
        return total % 65521

    def too_costly(self, steps: Numbers, chosen: list[int], live: set[int]) -> list[int]:
        total, costs = 0, dict.fromkeys(live, 0)
        for _ in range(steps.read()):
            (room, held), weight = self.citations[steps.read(len(self.citations))], steps.read()
            total += weight * (room - sum(map(held.__contains__, chosen)))
            for point in live & held:
                costs[point] += weight
        others = (self.r - len(chosen) - 1) * min(costs.values())
        return [point for point, cost in costs.items() if cost + others > total]

    def refute(self, steps: Numbers, shard: int, shards: int) -> bool:
        live, chosen = set(range(len(self.points.entries))), list[int]()
        died: list[list[int]] = [[]]  # at each depth
        while True:
            if len(chosen) == self.r:
                in_shard = shards == 1 or self.signature(chosen) % shards == shard
                if in_shard and self.completions.exist(chosen):
                    return False
            if len(chosen) == self.r or not live:
                if not chosen:
                    return not steps.left
                live.update(died.pop())
                dying = [chosen.pop()]
            elif (kind := steps.read(3)) == 1:
                dying = self.too_costly(steps, chosen, live)
            else:
                point = steps.read()
                require(point in live, "a step names a point that is not live")
                if kind == 0:
                    chosen.append(point)
                    died.append([])
                    continue
                moved = steps.word(self.moves, [*chosen, point])
                require(is_excluded(moved, chosen, died), "a move leads to no excluded points")
                dying = [point]
            live.difference_update(dying)
            died[-1] += dying


def is_excluded(points: list[int], chosen: list[int], died: list[list[int]]) -> bool:
    """Whether they contain the first e chosen points, and one more that died at depth e."""
    rest = list(points)
    for depth, dead in enumerate(died):
        if not set(rest).isdisjoint(dead):
            return True
        if depth == len(chosen) or chosen[depth] not in rest:
            break
        rest.remove(chosen[depth])
    return False
