"""Whether first factors aₜ have a completion: the last section of docs/specification/table.md.

They have one if some matrices aₜ·bₜᵀ span the layers. A *form* is a linear function of such
matrices. It is kept as the vector of its values at every aₜ·bᵀ, ordered by t and then by b.
"""

from collections.abc import Iterable
from functools import cached_property
from itertools import islice, product
from random import Random

from packed import Packed, join, points_of, split
from reading import afford

Slices = list[list[bytes]]  # each is a list of rows

# A subspace of the slices: its slack, the terms that are not zero in it, and two lists of forms.
# Both vanish on the chosen terms, and together they are a basis of all its forms that do.
# The first list is a basis of those that also vanish on the layers.
Subspace = tuple[int, set[int], list[int], list[int]]

Algebra = tuple[int, ...]  # a basis of square matrices, each column after column

WATCHED = 64  # subspaces, which only save time


def transposed(slices: Slices) -> Slices:
    return [list(map(bytes, zip(*rows))) for rows in slices]


def layers(slices: Slices) -> Slices:
    """Along axis 1."""
    return list(map(list, zip(*slices)))


def flat(matrices: Slices) -> list[int]:
    return [join(b"".join(rows)) for rows in matrices]


def concise(linear: Packed, slices: Slices) -> Slices:
    """Without the rows and columns whose layers depend on earlier ones."""
    for _ in range(2):
        kept = linear.independent(flat(layers(slices)))
        slices = transposed([[rows[j] for j in kept] for rows in slices])
    return slices


class Completions:
    def __init__(self, linear: Packed, slices: Slices, cited: Iterable[list[bytes]]) -> None:
        """`cited` has bases of subspaces that may be worth watching."""
        self.linear, slices = linear, concise(linear, slices)
        self.slices = slices if len(slices[0]) <= len(slices[0][0]) else transposed(slices)
        d, self.height, self.width = len(slices), len(self.slices[0]), len(self.slices[0][0])
        afford(linear.q**self.height << 8, "vectors for a completion")
        self.firsts, self.seconds = points_of(linear, d), points_of(linear, self.height)
        self.groups: dict[Algebra, list[list[int]]] = {}
        # For each subspace, under the points that are zero in it: its layers' dimension, and a basis.
        self.subspaces: dict[frozenset[int], tuple[int, list[bytes]]] = {}
        rows = [list(map(join, layer)) for layer in layers(self.slices)]
        whole = [split(1 << 8 * i, d) for i in range(d)]
        for basis in [whole, *([phi] for phi in self.firsts.entries), *cited]:
            if (zeros := self.firsts.common_zeros(basis)) not in self.subspaces:
                stacked = (linear.combine(phi, row) for phi in basis for row in rows)
                self.subspaces[zeros] = linear.rank(stacked), basis

    @cached_property
    def algebra(self) -> Algebra:
        """The matrices X that keep the span of the layers: X·Uᵢ = Uᵢ·Y for all i, with one Y."""
        n, m = self.height, self.width
        unknowns = []  # for each entry of X and Y, its share of all the equations, above X itself
        for j, i in product(range(n), repeat=2):
            shares = [rows[j] if k == i else bytes(m) for rows in self.slices for k in range(n)]
            unknowns.append(join(b"".join(shares)) << 8 * n * n | 1 << 8 * (j * n + i))
        for j, i in product(range(m), repeat=2):
            shares = [split(row[j] << 8 * i, m) for rows in self.slices for row in rows]
            unknowns.append(join(b"".join(shares)) << 8 * n * n)
        return self.solutions(unknowns)

    def solutions(self, vectors: Iterable[int]) -> Algebra:
        """The combinations with nothing above X."""
        rows = self.linear.echelon(vectors)
        return tuple(x for place, x in rows.items() if place < self.height**2)

    def columns(self, x: int) -> list[int]:
        n = self.height
        return [x >> 8 * n * j & (1 << 8 * n) - 1 for j in range(n)]

    def keeping(self, algebra: Algebra, b: int) -> Algebra:
        """Those X that map b to a multiple of itself."""
        if len(algebra) == 1:  # the multiples of the identity
            return algebra
        vector, shift = self.seconds.entries[b], 8 * self.height**2
        images = (self.linear.combine(vector, self.columns(x)) << shift | x for x in algebra)
        return self.solutions([join(vector) << shift, *images])

    def generators(self, algebra: Algebra) -> list[list[int]]:
        """How a few invertible X move the points b. Too few would only cost time."""
        if algebra not in self.groups:
            linear, rng = self.linear, Random(0)
            weights = (rng.choices(range(linear.q), k=len(algebra)) for _ in range(64))
            draws = (self.columns(linear.combine(some, algebra)) for some in weights)
            units = (x for x in draws if linear.rank(x) == self.height)
            wanted = min(8, 2 * len(algebra) - 2)
            self.groups[algebra] = list(map(self.seconds.images, islice(units, wanted)))
        return self.groups[algebra]

    def watch(self, profile: list[int]) -> list[Subspace]:
        """The whole space, and the subspaces with the least slack."""
        linear, count = self.linear, len(self.seconds.entries)
        size, firsts = len(profile) * count, [self.firsts.entries[a] for a in profile]
        # The forms that take entry (i, j), each with its values at the layers on top.
        units = [
            [
                linear.outer(join(a), b, count) | join(row) << 8 * size
                for a, row in zip(zip(*firsts), layer)
            ]
            for b, layer in zip(self.seconds.coordinates, layers(self.slices))
        ]
        whole, *others = [
            (sum(a not in zeros for a in profile) - dimension, len(basis), basis, zeros)
            for zeros, (dimension, basis) in self.subspaces.items()
        ]
        watched = []
        for slack, _, basis, zeros in [*sorted(others)[:WATCHED], whole]:
            forms = linear.echelon(linear.combine(phi, row) for phi in basis for row in units)
            terms = {t for t, a in enumerate(profile) if a not in zeros}
            vanishing = [form for place, form in forms.items() if place < size]
            rest = [form for place, form in forms.items() if place >= size]
            watched.append((slack, terms, vanishing, rest))
        return watched

    def choose(self, subspaces: list[Subspace], term: int, place: int) -> list[Subspace] | None:
        """The subspaces after a term is chosen, or nothing if a slack gets negative."""
        entry, pivots = 255 << 8 * place, []
        for slack, terms, vanishing, rest in subspaces:
            outside = pivot = 0
            if term in terms:
                outside = next(filter(entry.__and__, vanishing), 0)
                pivot = outside or next(filter(entry.__and__, rest), 0)
                if outside or not pivot:  # the term spans no more of the layers
                    slack -= 1
                if slack < 0:
                    return None
            pivots.append((slack, outside, pivot))
        after, clear = [], self.linear.clear
        for (slack, outside, pivot), (_, terms, vanishing, rest) in zip(pivots, subspaces):
            if outside:
                vanishing = list(filter(None, clear(vanishing, pivot, place)))
            if pivot:
                rest = list(filter(None, clear(rest, pivot, place)))
            after.append((slack, terms, vanishing, rest))
        return after

    def exist(self, profile: list[int]) -> bool:
        count = len(self.seconds.entries)

        def extend(
            watched: list[Subspace], terms: list[int], banned: int, algebra: Algebra
        ) -> bool:
            """`terms` are open. `banned` is not zero at the choices that are ruled out."""
            if not terms:
                return True
            for slack, _, vanishing, _ in watched:
                for form in vanishing if slack == 0 else ():
                    banned |= form
            choices = split(banned, len(profile) * count)
            counts = {t: choices.count(0, t * count, t * count + count) for t in terms}
            if not (fewest := min(counts.values())):
                return False
            # Of the terms with about the fewest choices, one that will soon use up a slack.
            term = max(
                (t for t in terms if counts[t] < 2 * fewest),
                key=lambda t: sum(8**-slack for slack, own, _, _ in watched if slack and t in own),
            )
            others = [t for t in terms if t != term]
            twins = sum(1 << 8 * t * count for t in others if profile[t] == profile[term])
            tried: set[int] = set()
            for b, place in enumerate(range(term * count, term * count + count)):
                if choices[place] or b in tried:
                    continue
                after = self.choose(watched, term, place)
                if after and extend(after, others, banned, self.keeping(algebra, b)):
                    return True
                orbit = {b}  # none of it serves any open term with this first factor
                while orbit:
                    tried |= orbit
                    banned |= sum(twins << 8 * image for image in orbit)
                    orbit = {g[x] for g in self.generators(algebra) for x in orbit} - tried
            return False

        watched = self.watch(profile)
        may_exist = all(slack >= 0 for slack, *_ in watched)
        return may_exist and extend(watched, list(range(len(profile))), 0, self.algebra)
