"""The one-line scripts in idioms.tsv, beside zsh and at ten times the size."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import geometric_mean

from .measure import ROUNDS, Bench, Command
from .report import Section, Target, milliseconds, ratio
from .scaling import MOST_GROWTH

QUICK_SIZE = 12
FIRST_BASE = 250
# A shorter run says too little about growth.
SHORTEST_BASE = 0.01
MEAN_SPEED_UP = 20
LEAST_SPEED_UP = 2


@dataclass(frozen=True)
class Idiom:
    """A line of idioms.tsv."""

    name: str
    size: int
    linear: bool
    script: str

    def race(self, bench: Bench, names: Sequence[str], size: int) -> dict[str, float]:
        """The best time of each interpreter, less its start-up."""
        path = bench.write(self.name, f"N={size}\n{self.script}\n")
        # zsh is quicker in the C locale, so it gets that unless the script needs more.
        locale = "C" if self.script.isascii() else "C.UTF-8"
        commands: dict[str, Command] = {
            name: replace(bench.script(name, path), locale=locale) for name in names
        }
        return bench.race_scripts(commands)


def load(path: Path) -> list[Idiom]:
    """Reads a file of idioms."""
    idioms = []
    for line in path.read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            name, size, growth, script = line.split("\t")
            idioms.append(Idiom(name, int(size), growth == "linear", script))
    return idioms


IDIOMS = load(Path(__file__).with_name("idioms.tsv"))


def beside_zsh(bench: Bench, idioms: Sequence[Idiom]) -> Section:
    """Times each idiom under zsh and zlet, and lists the least gain first."""
    times = {}
    for idiom in idioms:
        size = QUICK_SIZE if bench.quick else idiom.size
        times[idiom] = idiom.race(bench, ["zsh", *bench.builds], size)

    speed_ups = {idiom: took["zsh"] / took["zlet"] for idiom, took in times.items()}
    ranked = sorted(idioms, key=speed_ups.__getitem__)
    mean = geometric_mean(speed_ups.values())

    header = ["idiom", "size", "zlet", "zsh", "zsh / zlet"]
    rows = [
        [idiom.name, f"{idiom.size:,}"]
        + [milliseconds(times[idiom]["zlet"]), milliseconds(times[idiom]["zsh"])]
        + [ratio(speed_ups[idiom], places=1)]
        for idiom in ranked
    ]
    rows.append(["**geometric mean**", "", "", "", ratio(mean, places=1)])

    if bench.baseline:
        changes = [times[idiom]["zlet"] / times[idiom]["baseline"] for idiom in ranked]
        header.append("zlet / baseline")
        for row, change in zip(rows, [*changes, geometric_mean(changes)], strict=True):
            row.append(ratio(change))

    slowest = ranked[0]
    targets = [
        Target(
            f"{len(idioms)} idioms, mean: times as fast as zsh",
            mean,
            "at least",
            MEAN_SPEED_UP,
        ),
        Target(
            f"idioms, slowest ({slowest.name}): times as fast as zsh",
            speed_ups[slowest],
            "at least",
            LEAST_SPEED_UP,
        ),
    ]
    method = (
        f"The best of up to {ROUNDS} runs, less the time of an empty script. "
        "The outputs agree."
    )
    return Section("Idioms beside zsh", method, header, rows, targets)


def measurable_size(bench: Bench, idiom: Idiom) -> int:
    """Doubles a size until zlet takes just long enough to be timed, so that an idiom
    that turns out to be quadratic still ends soon."""
    size = FIRST_BASE
    while idiom.race(bench, ["zlet"], size)["zlet"] < SHORTEST_BASE:
        size *= 2
    return size


def growth(bench: Bench, idioms: Sequence[Idiom]) -> Section:
    """Times zlet on each linear idiom at two sizes."""
    rows, growths = [], []
    for idiom in idioms:
        if not idiom.linear:
            continue
        base = QUICK_SIZE if bench.quick else measurable_size(bench, idiom)
        small = idiom.race(bench, ["zlet"], base)["zlet"]
        large = idiom.race(bench, ["zlet"], base * 10)["zlet"]
        growths.append((large / small, idiom.name))
        rows.append(
            [idiom.name, f"{base:,}", milliseconds(small), milliseconds(large)]
            + [ratio(large / small, places=1)]
        )

    targets = []
    if growths:
        worst, name = max(growths)
        what = f"ten times a linear idiom, worst ({name}): growth in time"
        targets.append(Target(what, worst, "at most", MOST_GROWTH))
    method = (
        f"zlet alone, the best of up to {ROUNDS} runs, less the time of an empty script. "
        f"The size is doubled until a run takes {milliseconds(SHORTEST_BASE)}."
    )
    header = ["idiom", "size", "time", "at ten times", "growth"]
    return Section("Linear idioms at ten times the size", method, header, rows, targets)
