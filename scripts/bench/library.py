"""The library beside other crates, as the programs in src/bin/ measure it."""

import subprocess
from pathlib import Path

from .measure import Bench, BenchmarkError
from .report import Section, Target
from .toolchain import build_library_benchmark

METHOD = (
    "`(a + b * 3 - 7) * (a - 2) / 5 + b % 4`, with `a` changed every time and the best of "
    "several batches. `a - 2` is always a multiple of 5, so the evaluators that divide "
    "floats agree with those that divide integers. fasteval reuses its slab and reads "
    "variables from a callback (its `unsafe-vars` feature is off); yash-arith reads "
    "ready-made text; exmex is given only the five operators, as it has no `%`."
)


def figures(program: Path, *arguments: str) -> dict[tuple[str, str], float]:
    """What a program reports for each mode and evaluator."""
    run = subprocess.run(
        [program, *arguments], capture_output=True, text=True, check=False
    )
    if run.returncode:
        raise BenchmarkError(f"{program.name}: {run.stderr.strip()}")
    lines = (line.split("\t") for line in run.stdout.splitlines())
    return {(mode, name): float(figure) for mode, name, figure in lines}


def beside_crates(bench: Bench) -> Section:
    """Times parsing and evaluating once, and evaluating what is compiled."""
    programs = build_library_benchmark()
    times = figures(programs / "timings", "1" if bench.quick else "100")
    allocations = figures(programs / "allocations")
    ratios = {
        (mode, name): time / times[mode, "zlet"] for (mode, name), time in times.items()
    }
    rows = [
        [*key, f"{time:,.1f} ns", f"{ratios[key]:.2f}", f"{allocations[key]:g}"]
        for key, time in times.items()
    ]
    closest = min(
        r for (mode, name), r in ratios.items() if mode == "compiled" and name != "zlet"
    )
    targets = [
        Target(
            "once: times as fast as yash-arith",
            ratios["once", "yash-arith"],
            "at least",
            3,
        ),
        Target(
            "once: times as fast as fasteval", ratios["once", "fasteval"], "above", 1
        ),
        Target("compiled: times as fast as the fastest peer", closest, "at least", 2),
        Target(
            "compiled: allocations a run", allocations["compiled", "zlet"], "at most", 0
        ),
    ]
    header = ["mode", "evaluator", "time", "time / zlet's", "allocations"]
    return Section("The library", METHOD, header, rows, targets)
