"""Running programs, and taking their CPU time, peak memory and instruction counts."""

import hashlib
import os
import re
import shlex
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ROUNDS = 3
# A program is not run again once it has had this many seconds.
PATIENCE = 2.5
# The caller's locale, start-up files and variables must not reach the scripts.
ENVIRONMENT = {"PATH": os.environ.get("PATH", os.defpath), "LC_ALL": "C"}


class BenchmarkError(Exception):
    """A program is missing, failed or gave the wrong output."""


@dataclass(frozen=True)
class Command:
    """A program with its arguments, and the file that it reads."""

    words: Sequence[str | Path | int]
    stdin: Path = Path(os.devnull)

    def under(self, *words: str | Path) -> "Command":
        """This command, run by another."""
        return Command([*words, *self.words], self.stdin)

    def __str__(self) -> str:
        return shlex.join(map(str, self.words))


@dataclass(frozen=True)
class Run:
    """The CPU time of a run with its children, and a digest of its output."""

    seconds: float
    output: str


def digest(output: bytes) -> str:
    """Stands for an output that may be large."""
    return hashlib.sha256(output).hexdigest()


@dataclass(frozen=True)
class Bench:
    """What every part needs: the zlet to measure and a directory for files."""

    zlet: Path
    scratch: Path
    quick: bool

    def run(self, command: Command) -> Run:
        """Runs a command once. It must succeed and leave standard error empty."""
        words = [str(word) for word in command.words]
        program = shutil.which(words[0])
        if program is None:
            raise BenchmarkError(f"{words[0]} is not installed")
        stdout, stderr = self.scratch / "stdout", self.scratch / "stderr"
        with (
            command.stdin.open("rb") as source,
            stdout.open("wb") as output,
            stderr.open("wb") as errors,
        ):
            # Unlike fork, this does not charge the child for Python's page tables.
            actions = [
                (os.POSIX_SPAWN_DUP2, file.fileno(), number)
                for number, file in enumerate((source, output, errors))
            ]
            child = os.posix_spawn(program, words, ENVIRONMENT, file_actions=actions)
            _, status, usage = os.wait4(child, 0)
        complaint = stderr.read_text(errors="replace")
        if status or complaint:
            code = os.waitstatus_to_exitcode(status)
            raise BenchmarkError(f"{command}: status {code}: {complaint[:300].strip()}")
        return Run(usage.ru_utime + usage.ru_stime, digest(stdout.read_bytes()))

    def race(
        self, commands: Mapping[str, Command], expected: str | None = None
    ) -> dict[str, float]:
        """The best time of each command. They take turns, and must print the same."""
        times: dict[str, list[float]] = {name: [] for name in commands}
        agreed = None if expected is None else digest(expected.encode())
        judge = next(iter(commands)) if expected is None else "what is expected"
        for _ in range(1 if self.quick else ROUNDS):
            for name, command in commands.items():
                if sum(times[name]) > PATIENCE:
                    continue
                run = self.run(command)
                agreed = agreed or run.output
                if run.output != agreed:
                    raise BenchmarkError(f"{command}: output differs from {judge}")
                times[name].append(run.seconds)
        return {name: min(seconds) for name, seconds in times.items()}

    def start_up(self, command: Command) -> float:
        """The best time of a command so short that it takes many runs to find."""
        return min(self.run(command).seconds for _ in range(1 if self.quick else 20))

    def peak_memory(self, command: Command) -> int:
        """The most bytes that a command has resident."""
        # A child's peak starts from its parent's, so the parent has to be small.
        report = self.scratch / "memory"
        self.run(command.under("time", "-f", "%M", "-o", report))
        return int(report.read_text()) * 1024

    def instructions(self, command: Command) -> int:
        """How many instructions a command runs, by callgrind."""
        report = self.scratch / "callgrind"
        flags = ["-q", "--tool=callgrind", f"--callgrind-out-file={report}"]
        self.run(command.under("valgrind", *flags))
        total = re.search(
            r"^(?:summary|totals): (\d+)", report.read_text(), re.MULTILINE
        )
        if total is None:
            raise BenchmarkError(f"{command}: callgrind gave no total")
        return int(total[1])

    def write(self, name: str, text: str) -> Path:
        """Makes a scratch file."""
        path = self.scratch / name
        path.write_text(text)
        return path
