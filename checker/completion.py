"""Whether first factors aₜ have a completion: the last section of docs/specification/table.md.

They have one if some matrices aₜ·bₜᵀ span the layers. A *form* is a linear function of such
matrices. It is kept as the vector of its values at aₜ·bᵀ, for each t and each unit vector b.
"""

from collections.abc import Iterable
from functools import cache, cached_property
from itertools import islice, product
from random import Random

from packed import Packed, join, points_of, split
from reading import afford

Slices = list[list[bytes]]  # each is a list of rows

# A subspace of the slices: its slack, the terms that are not zero in it, a basis of its forms that
# vanish on the chosen terms, and a number. So many forms come first, and span those that also
# vanish on the layers. Once there is no slack they have done their work, and are left out.
Subspace = tuple[int, set[int], list[int], int]

Choices = dict[int, int]  # for each open term, a bit for each point that its b may still be

Algebra = tuple[int, ...]  # a basis of square matrices, each column after column

WATCHED = 48  # subspaces, which only save time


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
        self.values, self.zeros = cache(self.inner_products), cache(self.orthogonal_points)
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

    def inner_products(self, row: int) -> bytes:
        """The inner products of a vector with all points b."""
        products = self.linear.combine(split(row), self.seconds.coordinates)
        return split(products, len(self.seconds.entries))

    def orthogonal_points(self, row: int) -> int:
        """A bit for each."""
        return sum(1 << b for b, value in enumerate(self.values(row)) if not value)

    def watch(self, profile: list[int]) -> list[Subspace]:
        """The subspaces with the least slack, and the whole space."""
        linear, n = self.linear, self.height
        size, firsts = len(profile) * n, [self.firsts.entries[a] for a in profile]
        # The forms that take entry (i, j), each with its values at the layers on top.
        weights = [join(a[i] for a in firsts) for i in range(len(self.slices))]
        units = [
            [
                linear.outer(a, 1 << 8 * j, n) | join(row) << 8 * size
                for a, row in zip(weights, layer)
            ]
            for j, layer in enumerate(layers(self.slices))
        ]
        whole, *others = [
            (sum(a not in zeros for a in profile) - dimension, -len(basis), basis, zeros)
            for zeros, (dimension, basis) in self.subspaces.items()
        ]
        watched = []
        for slack, _, basis, zeros in [*sorted(others)[:WATCHED], whole]:
            forms = linear.echelon(linear.combine(phi, row) for phi in basis for row in units)
            terms = {t for t, a in enumerate(profile) if a not in zeros}
            vanishing = sum(place < size for place in forms)
            watched.append((slack, terms, sorted(forms.values()), vanishing))
        return watched

    def confine(self, choices: Choices, forms: list[int]) -> bool:
        """Keeps the choices at which the forms vanish, and tells whether each term has one left."""
        bits, zeros = 8 * self.height, self.zeros
        mask = (1 << bits) - 1
        for term, allowed in choices.items():
            for form in forms:
                allowed &= zeros(form >> bits * term & mask)
            if not allowed:
                return False
            choices[term] = allowed
        return True

    def choose(
        self, watched: list[Subspace], term: int, b: int, choices: Choices
    ) -> list[Subspace]:
        """The subspaces after a term is chosen, or none if that fails. It narrows `choices`."""
        linear, values, after = self.linear, self.values, []
        shift, mask = 8 * self.height * term, (1 << 8 * self.height) - 1
        for slack, terms, forms, vanishing in watched:
            if term in terms:
                products = [values(form >> shift & mask)[b] for form in forms]
                first = products.index(x) if (x := next(filter(None, products), 0)) else -1
                if first < vanishing:  # the term spans no more of the layers
                    slack -= 1
                if first >= 0:
                    forms = linear.eliminate(forms, products, first)
                    vanishing -= first < vanishing
                if slack < 0 or slack == 0 and not self.confine(choices, forms[:vanishing]):
                    return []
                if slack == 0:
                    forms, vanishing = forms[vanishing:], 0
            after.append((slack, terms, forms, vanishing))
        return after

    def extend(
        self, profile: list[int], watched: list[Subspace], choices: Choices, algebra: Algebra
    ) -> bool:
        if not choices:
            return True
        # Of the terms with about the fewest choices, take one that will soon use up a slack.
        fewest = min(map(int.bit_count, choices.values()))
        term = max(
            (t for t, allowed in choices.items() if allowed.bit_count() <= 1.5 * fewest),
            key=lambda t: sum(8**-slack for slack, terms, _, _ in watched if slack and t in terms),
        )
        twins = [t for t in choices if profile[t] == profile[term]]
        watched = sorted(watched, key=lambda subspace: subspace[0] != 1)  # these fail soonest
        while choices[term]:
            b = choices[term].bit_length() - 1
            left = {t: allowed for t, allowed in choices.items() if t != term}
            after = self.choose(watched, term, b, left)
            if after and self.extend(profile, after, left, self.keeping(algebra, b)):
                return True
            orbit, new = set[int](), {b}  # none of it serves any open term with this first factor
            while new:
                orbit |= new
                new = {g[x] for g in self.generators(algebra) for x in new} - orbit
            for t in twins:
                choices[t] &= ~sum(1 << x for x in orbit)
        return False

    def exist(self, profile: list[int]) -> bool:
        watched, choices = self.watch(profile), dict.fromkeys(range(len(profile)), self.zeros(0))
        for slack, _, forms, vanishing in watched:
            if slack < 0 or slack == 0 and not self.confine(choices, forms[:vanishing]):
                return False
        return self.extend(profile, watched, choices, self.algebra)
