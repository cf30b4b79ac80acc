#!/usr/bin/env python3
"""Times alg beside each installed peer, compares their answers, and prints a Markdown table."""

import argparse
import importlib
import math
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import Bench, Case, Failed, Timing, Unavailable

ROOT = Path(__file__).resolve().parent.parent
GROUPS = ["arithmetic", "laptop", "polynomials", "language", "solvers", "search", "records"]
HEADER = """\
| Work | alg | Baseline | Its time | Ratio | Goal | Met | Peak MB, alg / baseline |
|---|--:|---|--:|--:|--:|---|--:|"""


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "words",
        nargs="*",
        metavar="WORD",
        help=f"run only the rows that mention every word; groups: {', '.join(GROUPS)}",
    )
    parser.add_argument(
        "--alg", type=Path, help="the binary to time (default: a fresh release build)"
    )
    parser.add_argument(
        "--peer", action="append", default=[], metavar="NAME=PATH", help="where a peer's program is"
    )
    parser.add_argument(
        "--repeats", type=int, default=3, help="take the best of this many (default: 3)"
    )
    parser.add_argument("--long", action="store_true", help="include rows of up to half an hour")
    parser.add_argument("--list", action="store_true", help="name the rows without running them")
    arguments = parser.parse_args()
    if any("=" not in peer for peer in arguments.peer):
        parser.error("--peer takes NAME=PATH")
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    if arguments.alg and not arguments.alg.is_file():
        parser.error(f"there is no file {arguments.alg}")
    return arguments


def duration(seconds: float) -> str:
    if math.isinf(seconds):
        return "not reached"
    if seconds >= 999.5:
        return f"{seconds:.0f} s"
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"


def megabytes(timing: Timing) -> str:
    if timing.peak_bytes == 0:
        return "-"
    # A child's peak starts from that of the process that spawned it.
    floor = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
    return f"{'≤' if timing.peak_bytes <= floor else ''}{timing.peak_bytes / 1e6:.0f}"


def goal(case: Case) -> str:
    return "none" if case.goal is None else f"{case.goal:.3g}"


def measured_cells(case: Case) -> list[str]:
    ours, theirs = case.measure()
    if ours.answer and theirs.answer and ours.answer != theirs.answer:
        raise Failed(f"alg answers {ours.answer!s:.300}, and the peer {theirs.answer!s:.300}")
    ratio = ours.seconds / theirs.seconds
    has_goal = theirs.seconds >= case.goal_from
    return [
        duration(ours.seconds),
        case.baseline,
        duration(theirs.seconds),
        f"{ratio:.3g}",
        goal(case) if has_goal else "none",
        "" if case.goal is None or not has_goal else "yes" if ratio <= case.goal else "**no**",
        f"{megabytes(ours)} / {megabytes(theirs)}",
    ]


def print_row(case: Case) -> bool:
    """Whether the row ran without an error. A missed goal or a missing peer is no error."""
    try:
        cells, succeeded = measured_cells(case), True
    except (Unavailable, Failed) as problem:
        print(f"{case.name}: {problem}", file=sys.stderr)
        succeeded = isinstance(problem, Unavailable)
        verdict = "not run" if succeeded else "**failed**"
        cells = ["", case.baseline, "", "", goal(case), verdict, ""]
    print("|", " | ".join([case.name, *cells]), "|", flush=True)
    return succeeded


def main() -> int:
    arguments = parse_arguments()
    binary = (arguments.alg or ROOT / "target/release/alg").resolve()
    named = (peer.split("=", 1) for peer in arguments.peer)
    peers = {name: str(Path(path).absolute()) for name, path in named}
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(binary, Path(folder), arguments.repeats, peers)
        cases = [
            case
            for group in GROUPS
            for case in importlib.import_module(group).cases(bench)
            if (arguments.long or not case.is_long)
            and all(
                word.lower() in f"{group} {case.name} {case.baseline}".lower()
                for word in arguments.words
            )
        ]
        if not cases:
            print("no row mentions all of these words; see --list and --long", file=sys.stderr)
            return 2
        if arguments.list:
            print(*(f"{case.name} beside {case.baseline}" for case in cases), sep="\n")
            return 0
        if not arguments.alg:
            subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
        print(HEADER)
        successes = [print_row(case) for case in cases]
    return 0 if all(successes) else 1


if __name__ == "__main__":
    sys.exit(main())
