"""Runs alg and its peers as processes, and reads their times, answers and peak memory.

Every timed program ends its output with one line: the best time in seconds, then the answer.
"""

from __future__ import annotations

import os
import re
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path

PEERS = Path(__file__).parent / "peers"
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


class Unavailable(Exception):
    """A peer is not installed."""


class Failed(Exception):
    """A program ended with an error, or its answer differs from another's."""


@dataclass(frozen=True)
class Timing:
    """One program's best time. The answer is the numbers that it printed, if any."""

    seconds: float
    peak_bytes: int
    answer: tuple[str, ...] = ()

    def without_answer(self) -> Timing:
        """For a baseline that does other work, so that there is nothing to compare."""
        return replace(self, answer=())


@dataclass(frozen=True)
class Case:
    """A row of the table. Its goal is met if alg's time is at most `goal` times the baseline's.

    `measure` returns alg's timing, then the baseline's. If both have answers, they must agree.
    The goal applies only if the baseline takes `goal_from` seconds. A long row may take many
    minutes, and runs only on request.
    """

    name: str
    baseline: str
    goal: float | None
    measure: Callable[[], tuple[Timing, Timing]]
    goal_from: float = 0
    is_long: bool = False


@dataclass
class Bench:
    """The programs to time, and a folder for their inputs."""

    binary: Path
    folder: Path
    repeats: int
    named_peers: dict[str, str]
    timings: dict[str, Timing] = field(default_factory=dict)
    environment: dict[str, str] = field(default_factory=dict)

    def run(self, command: Sequence[str | Path]) -> tuple[str, int]:
        """The output of a command, and its peak memory in bytes."""
        with tempfile.TemporaryFile("w+") as output:
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                cwd=self.folder,
                env=os.environ | ONE_THREAD | self.environment,
            )
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            output.seek(0)
            text = output.read()
        if process.returncode != 0:
            raise Failed(f"{command[0]} ended with status {process.returncode}:\n{text[-2000:]}")
        return text, usage.ru_maxrss * 1024

    def timed(self, command: Sequence[str | Path]) -> Timing:
        """Runs a program that times itself."""
        text, peak_bytes = self.run(command)
        seconds, _, answer = text.strip().rpartition("\n")[2].partition(" ")
        try:
            return Timing(float(Fraction(seconds)), peak_bytes, tuple(re.findall(r"-?\d+", answer)))
        except ValueError:
            raise Failed(f"{command[0]} printed no time:\n{text[-2000:]}") from None

    def alg(
        self,
        setup: str,
        work: str,
        *,
        check: str = "true",
        answer: str = "[]",
        threads: int = 1,
        repeats: int | None = None,
    ) -> Timing:
        """Times the expression `work` after the statements `setup`.

        `check` and `answer` are expressions in its value, `r`. A repeated request is not run again.
        """
        script = f"""{setup}
            times = []
            for repeat in 0..{repeats or self.repeats} {{
                r = none
                start = clock()
                r = {work}
                times = concat(times, [clock() - start])
            }}
            assert {check}
            print(min(times), to_json({answer}))
        """
        key = f"{threads} {script}"
        if key not in self.timings:
            path = self.write("case.alg", script)
            self.timings[key] = self.timed([self.binary, "--threads", str(threads), path])
        return self.timings[key]

    def write(self, name: str, text: str) -> Path:
        """Saves an input file."""
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path

    def program(self, name: str) -> str:
        """The path that `--peer NAME=PATH` gave, or else the program of that name."""
        path = self.named_peers.get(name) or shutil.which(name)
        if path is None:
            raise Unavailable(f"give --peer {name}=PATH")
        return path

    def compile(
        self, source: Path, packages: Sequence[str] = (), flags: Sequence[str] = ()
    ) -> Path:
        """Builds a C or C++ driver for this processor, with these pkg-config packages."""
        program = self.folder / source.stem
        if not program.exists():
            compiler = self.program("cc" if source.suffix == ".c" else "c++")
            try:
                if packages:
                    found = self.run([self.program("pkg-config"), "--cflags", "--libs", *packages])
                    flags = [*flags, *shlex.split(found[0])]
                self.run([compiler, "-O3", "-march=native", source, "-o", program, *flags])
            except Failed as failure:
                raise Unavailable(f"{source.name} does not build") from failure
        return program
