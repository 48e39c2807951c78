"""Running programs, and taking their CPU time, peak memory and instruction counts."""

import hashlib
import os
import re
import resource
import shlex
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ROUNDS = 3
# A program is not run again once it has had this many seconds.
PATIENCE = 1.5
# A run that takes this many seconds is stopped, and counts as a failure.
LONGEST_RUN = 120
# Keeps a ratio finite when a run is no longer than start-up.
SHORTEST_TIME = 1e-5
# The caller's locale, start-up files and variables must not reach the scripts.
ENVIRONMENT = {"PATH": os.environ.get("PATH", os.defpath)}


class BenchmarkError(Exception):
    """A program is missing, failed or gave the wrong output."""


@dataclass(frozen=True)
class Command:
    """A program with its arguments, the file that it reads, and its locale."""

    words: Sequence[str | Path | int]
    stdin: Path = Path(os.devnull)
    locale: str = "C"

    def under(self, *words: str | Path) -> "Command":
        """This command, run by another."""
        return replace(self, words=[*words, *self.words])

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
    baseline: Path | None
    scratch: Path
    quick: bool
    start_ups: dict[str, float] = field(default_factory=dict)

    @property
    def builds(self) -> list[str]:
        """The names of the builds of zlet that take part."""
        return ["baseline", "zlet"] if self.baseline else ["zlet"]

    def script(self, interpreter: str, path: Path, *arguments: int) -> Command:
        """Runs a file under the named interpreter."""
        words: dict[str, list[str | Path]] = {
            "zlet": [self.zlet, "-f"],
            "Lua": ["lua5.4"],
            "LuaJIT": ["luajit", "-joff"],
            "zsh": ["zsh", "-f"],
            "ksh93": ["ksh"],
            "bash": ["bash"],
        }
        if self.baseline:
            words["baseline"] = [self.baseline, "-f"]
        return Command([*words[interpreter], path, *arguments])

    def idle(self, interpreter: str) -> Command:
        """Runs an empty script under the named interpreter."""
        return self.script(interpreter, self.write("empty", ""))

    def run(self, command: Command) -> Run:
        """Runs a command once. It must succeed and leave standard error empty."""
        words = [str(word) for word in command.words]
        program = shutil.which(words[0])
        if program is None:
            raise BenchmarkError(f"{words[0]} is not installed")
        environment = ENVIRONMENT | {"LC_ALL": command.locale}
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
            child = os.posix_spawn(program, words, environment, file_actions=actions)
            resource.prlimit(child, resource.RLIMIT_CPU, (LONGEST_RUN, LONGEST_RUN))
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

    def race_scripts(self, commands: Mapping[str, Command]) -> dict[str, float]:
        """Races the named interpreters, and takes each one's start-up off its time."""
        return {
            name: max(seconds - self.start_up(name), SHORTEST_TIME)
            for name, seconds in self.race(commands).items()
        }

    def start_up(self, interpreter: str) -> float:
        """The best time of an empty script, which takes many runs to find."""
        if interpreter not in self.start_ups:
            command = self.idle(interpreter)
            runs = [self.run(command) for _ in range(1 if self.quick else 20)]
            self.start_ups[interpreter] = min(run.seconds for run in runs)
        return self.start_ups[interpreter]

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
