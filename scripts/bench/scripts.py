"""The scripts in workloads/, beside Lua and the shells."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from .measure import PATIENCE, ROUNDS, Bench, BenchmarkError, Command
from .report import Section, Target, milliseconds

DIRECTORY = Path(__file__).resolve().parent / "workloads"
SHELLS = ("zsh", "ksh93", "bash")
QUICK_SIZE = 12
# Keeps a ratio finite when a run is no longer than start-up.
SHORTEST_TIME = 1e-5


@dataclass(frozen=True)
class Workload:
    """A script with its Lua twin. Lua takes 0.2 s or more at the large size, and zsh
    about a second at the small one."""

    name: str
    group: str
    small: int
    large: int


WORKLOADS = (
    Workload("collatz", "core", 15_000, 150_000),
    Workload("fib", "core", 23, 34),
    Workload("integrate", "core", 500_000, 3_500_000),
    Workload("mandelbrot", "core", 130, 600),
    Workload("sieve", "core", 30_000, 4_000_000),
    Workload("untyped", "core", 250_000, 10_000_000),
    Workload("capture", "extra", 2_000, 6_500_000),
    Workload("classify", "extra", 30_000, 120_000),
    Workload("digits", "extra", 60_000, 300_000),
    Workload("gcd", "extra", 350, 1_800),
    Workload("knapsack", "extra", 600, 36_000),
    Workload("mathfunc", "extra", 60_000, 5_000_000),
    Workload("sort", "extra", 1_000, 8_000),
    Workload("table", "extra", 80_000, 300_000),
    Workload("tally", "extra", 250_000, 1_800_000),
)

# For each workload, one ratio for each peer that ran it.
Ratios = Mapping[Workload, Mapping[str, float]]


def interpreter(bench: Bench, name: str) -> list[str | Path]:
    """The words that go before a script's path."""
    words: dict[str, list[str | Path]] = {
        "zlet": [bench.zlet, "-f"],
        "Lua": ["lua5.4"],
        "zsh": ["zsh", "-f"],
        "ksh93": ["ksh"],
        "bash": ["bash"],
    }
    return words[name]


def command(bench: Bench, name: str, workload: Workload, size: int) -> Command:
    """Runs a workload under the named interpreter."""
    script = DIRECTORY / f"{workload.name}.{'lua' if name == 'Lua' else 'zsh'}"
    return Command([*interpreter(bench, name), script, size])


def idle(bench: Bench, name: str) -> Command:
    """Runs an empty script under the named interpreter."""
    return Command([*interpreter(bench, name), bench.write("empty", "")])


def can_run(bench: Bench, shell: str, workload: Workload) -> bool:
    """Whether a shell is installed and does what zsh does with a workload."""
    expected = bench.run(command(bench, "zsh", workload, QUICK_SIZE)).output
    try:
        return bench.run(command(bench, shell, workload, QUICK_SIZE)).output == expected
    except BenchmarkError:
        return False


def race(
    bench: Bench, names: Sequence[str], workload: Workload, size: int
) -> dict[str, float]:
    """The best time of each interpreter, less its start-up."""
    size = QUICK_SIZE if bench.quick else size
    times = bench.race({name: command(bench, name, workload, size) for name in names})
    return {
        name: max(seconds - bench.start_up(idle(bench, name)), SHORTEST_TIME)
        for name, seconds in times.items()
    }


def means(ratios: Ratios, peer: str) -> dict[str, float]:
    """The geometric mean of each group whose workloads were all selected."""
    found = {}
    for group in dict.fromkeys(workload.group for workload in WORKLOADS):
        members = [workload for workload in WORKLOADS if workload.group == group]
        if all(workload in ratios for workload in members):
            figures = [ratios[w][peer] for w in members if peer in ratios[w]]
            if figures:
                found[group] = geometric_mean(figures)
    return found


def beside_lua(bench: Bench, workloads: Sequence[Workload]) -> Section:
    """Times zlet and Lua at the large sizes."""
    rows, ratios = [], {}
    for workload in workloads:
        times = race(bench, ["Lua", "zlet"], workload, workload.large)
        ratio = times["zlet"] / times["Lua"]
        ratios[workload] = {"Lua": ratio}
        rows.append(
            [workload.name, workload.group, f"{workload.large:,}"]
            + [milliseconds(times["zlet"]), milliseconds(times["Lua"])]
            + [f"{ratio:.2f}", "yes" if ratio <= 3 else "**no**"]
        )
    targets = []
    for group, mean in means(ratios, "Lua").items():
        rows.append(["**geometric mean**", group, "", "", "", f"{mean:.2f}", ""])
        slowest, name = max(
            (r["Lua"], w.name) for w, r in ratios.items() if w.group == group
        )
        targets += [
            Target(f"{group} workloads, mean: time / Lua's", mean, "at most", 1.5),
            Target(
                f"{group} workloads, worst ({name}): time / Lua's",
                slowest,
                "at most",
                3,
            ),
        ]
    method = (
        f"The best of {ROUNDS} runs (fewer once a program has had {PATIENCE} s), less the "
        "time of an empty script. The outputs agree."
    )
    header = ["workload", "group", "size", "zlet", "Lua", "zlet / Lua", "within 3"]
    return Section("Scripts beside Lua", method, header, rows, targets)


def beside_shells(bench: Bench, workloads: Sequence[Workload]) -> Section:
    """Times zlet and the shells at the small sizes."""

    def cells(figure: Callable[[str], float | None]) -> list[str]:
        return ["-" if x is None else f"{x:.1f}" for x in map(figure, SHELLS)]

    rows, ratios = [], {}
    for workload in workloads:
        shells = [s for s in SHELLS if s == "zsh" or can_run(bench, s, workload)]
        times = race(bench, [*shells, "zlet"], workload, workload.small)
        ratios[workload] = {shell: times[shell] / times["zlet"] for shell in shells}
        rows.append(
            [workload.name, workload.group, f"{workload.small:,}"]
            + [milliseconds(times["zlet"]), milliseconds(times["zsh"])]
            + cells(ratios[workload].get)
        )
    by_shell = {shell: means(ratios, shell) for shell in SHELLS}
    for group in by_shell["zsh"]:
        mean = {s: by_shell[s][group] for s in SHELLS if group in by_shell[s]}
        rows.append(["**geometric mean**", group, "", "", "", *cells(mean.get)])
    targets = [
        Target(
            f"{group} workloads, mean: times as fast as {shell}",
            figure,
            "at least",
            bound,
        )
        for shell, bound in (("zsh", 35), ("ksh93", 12))
        for group, figure in by_shell[shell].items()
    ]
    method = (
        "The shells would take minutes at the sizes given to Lua, so they and zlet run a "
        f"smaller one. The best of {ROUNDS} runs (fewer once a program has had {PATIENCE} s), "
        "less the time of an empty script. The outputs agree; a dash marks a shell that "
        "cannot run the script as zsh does, and is left out of the mean."
    )
    header = [
        "workload",
        "group",
        "size",
        "zlet",
        "zsh",
        *(f"{s} / zlet" for s in SHELLS),
    ]
    return Section("Scripts beside the shells", method, header, rows, targets)


def instructions(bench: Bench, workloads: Sequence[Workload]) -> Section:
    """Counts the instructions of zlet and Lua, which a busy machine does not disturb."""
    names = ("Lua", "zlet")
    start_up = {name: bench.instructions(idle(bench, name)) for name in names}
    rows, ratios = [], {}
    for workload in workloads:
        size = QUICK_SIZE if bench.quick else workload.small
        commands = {name: command(bench, name, workload, size) for name in names}
        bench.race(commands)
        lua, zlet = (bench.instructions(commands[n]) - start_up[n] for n in names)
        ratios[workload] = {"Lua": zlet / lua}
        figures = [f"{size:,}", f"{zlet:,}", f"{lua:,}", f"{zlet / lua:.2f}"]
        rows.append([workload.name, workload.group, *figures])
    for group, mean in means(ratios, "Lua").items():
        rows.append(["**geometric mean**", group, "", "", "", f"{mean:.2f}"])
    method = "Counted by callgrind, less those of an empty script. The outputs agree."
    header = ["workload", "group", "size", "zlet", "Lua", "zlet / Lua"]
    return Section("Instructions beside Lua", method, header, rows)
