"""The search for a small space that holds the slices and is spanned by tensors of rank one.

It is that of docs/specification/tensor-rank.md.
"""

from __future__ import annotations

from functools import reduce
from itertools import count, product
from math import prod
from random import Random

from fields import Field, Vector
from linear import Matrix, apply, entries, multiply, rank, transpose
from packed import Echelon, pack, packed
from reading import Json, afford, items, keys, require
from tensors import projective_points

Points = tuple[int, ...]  # their places in the list of all points


def read_symmetry(
    field: Field, value: Json, rows: int, columns: int
) -> tuple[Matrix, Matrix, bool]:
    left, right, flip = keys(value, "left right transposed")
    left, right = field.matrix(left, rows, rows), field.matrix(right, columns, columns)
    require(flip is False or flip is True and rows == columns, "a wrong `transposed`")
    require(rank(left) + rank(right) == rows + columns, "a symmetry is singular")
    return left, right, flip


def stabilising(symmetries: list[list[int]], members: Points) -> list[list[int]]:
    """A few products of the symmetries that keep a class. Too few would only cost time."""
    steps = dict.fromkeys(members, symmetries[:0])  # a way from each point into the class
    queue = list(members)
    undo = [sorted(range(len(image)), key=image.__getitem__) for image in symmetries]
    for point in queue:  # which grows meanwhile
        for image, inverse in zip(symmetries, undo):
            if inverse[point] not in steps:
                steps[inverse[point]] = [image, *steps[point]]
                queue.append(inverse[point])

    def compose(word: list[list[int]]) -> list[int]:
        return reduce(lambda first, then: list(map(then.__getitem__, first)), word)

    rng = Random(0)
    products = [compose(rng.choices(symmetries, k=n)) for n in range(10, 14) if symmetries]
    return [compose([image, *steps[image[members[0]]]]) for image in products]


class Search:
    def __init__(self, field: Field, shape: list[int], slices: list[Vector]) -> None:
        self.field, self.linear = field, packed(field)
        self.vectors = [projective_points(field, length) for length in shape]
        afford(prod(map(len, self.vectors)), "tensors of rank one")
        self.cells, self.points = prod(shape), [1]
        for length, vectors in zip(shape, self.vectors):
            self.points = [
                self.linear.outer(u, v, length) for u, v in product(self.points, map(pack, vectors))
            ]
        self.slices = self.linear.echelon(map(pack, slices))
        self.symmetries: list[list[int]] = []  # each as the image of every point

    @staticmethod
    def of_slices(slices: list[Matrix], symmetries: Json) -> Search:
        field, rows, columns = slices[0][0][0].field, len(slices[0]), len(slices[0][0])
        require(rows * columns <= {2: 128, 3: 64}.get(field.order, 32), "too large for a search")
        search = Search(field, [rows, columns], list(map(entries, slices)))
        linear = search.linear
        places = {linear.normalise(point): place for place, point in enumerate(search.points)}
        for symmetry in items(symmetries):
            left, right, flip = read_symmetry(field, symmetry, rows, columns)
            for matrix in slices:
                half = multiply(left, transpose(matrix) if flip else matrix)
                image = multiply(half, transpose(right))
                moved = any(linear.modulo([pack(entries(image))], search.slices))
                require(not moved, "a symmetry does not keep the span of the slices")
            lefts = [pack(apply(left, u)) for u in search.vectors[0]]
            rights = [pack(apply(right, v)) for v in search.vectors[1]]
            pairs = [[u, v] for u in lefts for v in rights]
            if flip:  # u·vᵀ goes to (L·v)·(P·u)ᵀ
                pairs = [[v, u] for u in rights for v in lefts]
            images = (linear.normalise(linear.outer(u, v, columns)) for u, v in pairs)
            search.symmetries.append([places[image] for image in images])
        return search

    def finds(self, target: int, shard: int = 0, shards: int = 1) -> bool:
        """Whether this part of the search finds `target` terms or fewer."""
        linear, points, q = self.linear, self.points, self.field.order
        require(target >= 0, "a search cannot be for fewer than no terms")
        start = target - len(self.slices)
        task_level = start - (3 if start >= 5 else 2 if start >= 3 else 1)
        tasks = count()

        def may_gather(classes: dict[int, Points], by_size: list[int], added: int, n: int) -> bool:
            """False only if no class has n > 1 points once `added` is in W, and q classes merge."""
            multiples = linear.combinations([added])
            for residue in by_size:
                if q * len(classes[residue]) < n:
                    break
                line = (linear.normalise(linear.add(residue, x)) for x in multiples)
                if residue != added and sum(len(classes.get(x, ())) for x in line) >= n:
                    return True
            return n <= 1

        def level(
            k: int,
            added: Echelon,
            outside: dict[int, Points],
            spanned: Echelon,
            symmetries: list[list[int]],
            forbidden: set[int],
        ) -> bool:
            """`outside` has the classes modulo the last W, to which `added` is added now."""
            classes: dict[int, Points] = {}
            for residue, members in zip(linear.modulo(outside, added), outside.values()):
                classes[residue] = classes[residue] + members if residue in classes else members
            spanned = linear.echelon((points[i] for i in classes.pop(0, ())), spanned)
            if len(spanned) == target - k or k == 0:
                return len(spanned) == target - k
            # A solution has (q^k - 1)/(q - 1) classes, which add up to the missing dimensions.
            least = -(-(target - len(spanned)) * (q - 1) // (q**k - 1))
            heavy = []
            for residue, members in classes.items():
                if len(members) >= least and forbidden.isdisjoint(members):
                    larger = linear.echelon((points[i] for i in members), spanned)
                    if (weight := len(larger) - len(spanned)) >= least:
                        heavy.append((-weight, min(members), residue))
            forbidden = set(forbidden)
            by_size = sorted(classes, key=lambda x: -len(classes[x])) if heavy and k == 2 else []
            for minus_weight, first, residue in sorted(heavy):
                members = classes[residue]
                if not forbidden.isdisjoint(members):
                    continue
                is_ours = k - 1 != task_level or next(tasks) % shards == shard
                lacking = target - len(spanned) + minus_weight
                if is_ours and (k != 2 or may_gather(classes, by_size, residue, lacking)):
                    keeping = [image for image in symmetries if image[first] in members]
                    if shards == 1 and k > 2:  # only a shard must keep to the listed ones
                        keeping += stabilising(symmetries, members)
                    if level(
                        k - 1, linear.echelon([residue]), classes, spanned, keeping, forbidden
                    ):
                        return True
                orbit = set(members)
                while orbit:
                    forbidden |= orbit
                    orbit = {image[i] for image in symmetries for i in orbit} - forbidden
            return False

        if start < 0 or target >= self.cells:
            return start >= 0
        singles: dict[int, Points] = {point: (place,) for place, point in enumerate(points)}
        return level(start, self.slices, singles, {}, self.symmetries, set())
