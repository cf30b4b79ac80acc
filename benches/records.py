"""Searches that have a budget of time on two cores, and the time to verify what they prove."""

import math
from collections.abc import Iterator
from functools import partial

from harness import Bench, Case, Timing

BUDGET = "its budget"
# The search for fewer additions uses all the time that it gets, so it gets more and more.
FEW_ADDITIONS = """fn few_additions(most, budget) {
    deadline = clock() + budget
    r = decompose(matmul(3, 3, 3), rank = 23, timeout = budget)
    p = program(r); seconds = 1
    while p.additions > most and clock() + seconds < deadline {
        p = program(r, timeout = seconds); seconds = 2 * seconds
    }
    p
}"""
# Lower bounds over GF(2): the tensor, the rank that is too low, and the seconds allowed.
TABLES = {
    "2×3 by 3×4 matrix product": ("matmul(2, 3, 4)", 18, 30),
    "7×7-term polynomial products": ("polymul(7, 7)", 18, 30),
}


def once(bench: Bench, setup: str, work: str, reached: str, threads: int = 2) -> Timing:
    """One run of the work. Its time is infinite unless `reached` holds for its value, `r`."""
    answer = f"if {reached} {{ 1 }} else {{ 0 }}"
    timing = bench.alg(f"import tensors\n{setup}", work, answer=answer, threads=threads, repeats=1)
    return Timing(timing.seconds if timing.answer == ("1",) else math.inf, timing.peak_bytes)


def products(bench: Bench, side: int, rank: int, budget: int, seed: int) -> tuple[Timing, Timing]:
    setup = f"seed({seed}); T = matmul({side}, {side}, {side}) over GF(2)"
    work = f"decompose(T, rank = {rank}, timeout = {budget})"
    return once(bench, setup, work, 'r.status == "found"'), Timing(budget, 0)


def additions(bench: Bench, most: int, budget: int, seed: int) -> tuple[Timing, Timing]:
    setup, work = f"seed({seed})\n{FEW_ADDITIONS}", f"few_additions({most}, {budget})"
    reached = f"r.products == 23 and r.additions <= {most} and verify(r)"
    return once(bench, setup, work, reached), Timing(budget, 0)


class Refutation:
    """A search that refutes a rank, and `verify` of its saved result. Each runs once."""

    def __init__(self, bench: Bench, tensor: str, rank: int, options: str, threads: int) -> None:
        self.run = partial(once, bench, threads=threads)
        self.tensor = f"T = {tensor}"
        self.question = f"decompose(T, rank = {rank}, {options})"
        self.file = "".join(filter(str.isalnum, tensor + self.question)) + ".json"

    def search(self) -> Timing:
        keep = f'fn is_refuted(r) {{ save("{self.file}", r); r.status == "impossible" }}'
        return self.run(f"{self.tensor}\n{keep}", self.question, "is_refuted(r)")

    def verify(self) -> Timing:
        if math.isinf((search := self.search()).seconds):
            return search
        return self.run(f'result = load("{self.file}")', "verify(result)", "r")

    def search_within(self, budget: int) -> tuple[Timing, Timing]:
        return self.search(), Timing(budget, 0)

    def verify_within(self, budget: int) -> tuple[Timing, Timing]:
        return self.verify(), Timing(budget, 0)

    def verify_and_search(self) -> tuple[Timing, Timing]:
        return self.verify(), self.search()


def table(bench: Bench, tensor: str, rank: int, budget: int) -> Refutation:
    options = f'method = "table", timeout = {budget}'
    return Refutation(bench, f"{tensor} over GF(2)", rank, options, threads=2)


def cases(bench: Bench) -> Iterator[Case]:
    for seed in range(5):
        name = f"47 products for 4×4 matrices, GF(2), seed {seed}"
        yield Case(name, BUDGET, 1, partial(products, bench, 4, 47, 30, seed))
    for seed in range(2):
        name = f"93 products for 5×5 matrices, GF(2), seed {seed}"
        yield Case(name, BUDGET, 1, partial(products, bench, 5, 93, 1200, seed), is_long=True)
    for seed in range(5):
        name = f"60 additions for 3×3 matrices with 23 products, QQ, seed {seed}"
        yield Case(name, BUDGET, 1, partial(additions, bench, 60, 120, seed))

    for subject, (tensor, rank, budget) in TABLES.items():
        proof = table(bench, tensor, rank, budget)
        name = f"Refute rank {rank}, {subject}, GF(2), by a table"
        yield Case(name, BUDGET, 1, partial(proof.search_within, budget))
        yield Case(f"{name}, verify", "the search", 0.1, proof.verify_and_search, goal_from=10)
    proof = table(bench, "matmul(3, 3, 3)", 19, 1800)
    name = "Refute rank 19, 3×3 matrix product, GF(2), by a table"
    yield Case(name, BUDGET, 1, partial(proof.search_within, 1800), is_long=True)
    yield Case(f"{name}, verify", BUDGET, 1, partial(proof.verify_within, 60), is_long=True)

    proof = Refutation(bench, "fieldmul(GF(32))", 11, 'method = "search"', threads=1)
    name = "Refute rank 11, GF(32) multiplication, by a plain search, verify"
    yield Case(name, "the search", 3, proof.verify_and_search, goal_from=1)
