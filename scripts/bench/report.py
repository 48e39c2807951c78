"""Markdown tables, and the targets that figures are held to."""

import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

RELATIONS = {"at least": operator.ge, "at most": operator.le, "above": operator.gt}


@dataclass(frozen=True)
class Target:
    """A measured figure and the bound that it should keep."""

    what: str
    figure: float
    relation: Literal["at least", "at most", "above"]
    bound: float

    def row(self) -> list[str]:
        """Its line in the table of targets."""
        met = RELATIONS[self.relation](self.figure, self.bound)
        goal = f"{self.relation} {self.bound:g}"
        return [self.what, f"{self.figure:.2f}", goal, "yes" if met else "**no**"]


@dataclass(frozen=True)
class Section:
    """What one part of the benchmark found."""

    title: str
    method: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    targets: Sequence[Target] = ()

    def __str__(self) -> str:
        return f"## {self.title}\n\n{self.method}\n\n{table(self.header, self.rows)}"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table padded so that it also reads well on a terminal."""
    lines = [header, *rows]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "".join(
        f"| {' | '.join(map(str.ljust, line, widths))} |\n" for line in lines
    )


def milliseconds(seconds: float) -> str:
    """A time as a table shows it."""
    return f"{seconds * 1000:,.{2 if seconds < 0.01 else 0}f} ms"


def ratio(figure: float | None, places: int = 2) -> str:
    """A ratio as a table shows it, with a dash for one that could not be had."""
    return "-" if figure is None else f"{figure:,.{places}f}"


def mebibytes(size: int) -> str:
    """An amount of memory as a table shows it."""
    return f"{size / 2**20:,.1f} MiB"
