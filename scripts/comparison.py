"""What the compare-* scripts share: their arguments, running zlet, and the tally."""

import argparse
import random
import subprocess
from collections.abc import Sequence

# A line that fails prints nothing, so each is followed by this number to keep them apart.
SEPARATOR = "1928374655"
MOST_SHOWN = 20


def run(
    command: Sequence[str], lines: Sequence[str]
) -> subprocess.CompletedProcess[str]:
    """Runs a program with `lines` on its standard input."""
    text = "".join(f"{line}\n" for line in lines)
    return subprocess.run(
        command, input=text, capture_output=True, text=True, check=False
    )


def split_answers(output: str, separator: str) -> list[str | None]:
    """The last line before each separator, or None where there is none."""
    answers: list[str | None] = []
    answer = None
    for line in output.splitlines():
        if line == separator:
            answers.append(answer)
        answer = None if line == separator else line
    return answers


class Comparison:
    """One seeded run of a script, set up from the command line."""

    def __init__(self, description: str | None, count: int) -> None:
        parser = argparse.ArgumentParser(description=description)
        parser.add_argument("zlet", help="the zlet binary")
        parser.add_argument("--seed", type=int, default=1)
        parser.add_argument(
            "--count", type=int, default=count, help="how many expressions"
        )
        arguments = parser.parse_args()
        self.zlet: str = arguments.zlet
        self.count: int = arguments.count
        self.random = random.Random(arguments.seed)
        self.passed = 0
        self.failed = 0
        self.refused = 0

    def check(
        self, flags: Sequence[str], lines: Sequence[str], expected: Sequence[str | None]
    ) -> None:
        """Expects zlet to print `expected` for `lines`, and to refuse a line where that is None."""
        command = [self.zlet, *flags]
        separator = run(command, [SEPARATOR]).stdout.strip()
        ran = run(command, [text for line in lines for text in (line, SEPARATOR)])
        answers = split_answers(ran.stdout, separator)
        if len(answers) != len(lines):
            raise SystemExit(
                f"zlet stopped with status {ran.returncode}: {ran.stderr[-500:]}"
            )
        for line, want, got in zip(lines, expected, answers, strict=True):
            if want == got:
                self.passed += 1
                self.refused += want is None
                continue
            self.failed += 1
            if self.failed <= MOST_SHOWN:
                print(
                    f"FAIL {' '.join(flags)} {line!r}\n     want {want!r}, got {got!r}"
                )

    def finish(self) -> int:
        """Prints the tally and gives the exit status."""
        print(f"{self.refused} of the expressions were errors on both sides")
        print(f"{self.passed} passed, {self.failed} failed")
        return 1 if self.failed or not self.passed else 0
