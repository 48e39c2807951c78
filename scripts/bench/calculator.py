"""The command as a calculator, beside bc."""

from statistics import median

from .measure import ROUNDS, Bench, BenchmarkError, Command, digest
from .report import Section, Target, mebibytes, milliseconds

# Peak memory varies by a few pages between runs, so "flat" needs some room.
FLAT = 1.1


def one_call(bench: Bench) -> Section:
    """Times a whole process that does one division."""
    calls = 1 if bench.quick else 500
    # They print different numbers of digits, so each has its own expected output.
    contenders = {
        "zlet '22/7.'": (Command([bench.zlet, "22/7."]), b"3.1428571428571428\n"),
        "bc -l": (
            Command(["bc", "-l"], bench.write("division", "22/7\n")),
            b"3.14285714285714285714\n",
        ),
    }
    times: dict[str, list[float]] = {name: [] for name in contenders}
    for _ in range(calls):
        for name, (command, expected) in contenders.items():
            run = bench.run(command)
            if run.output != digest(expected):
                raise BenchmarkError(
                    f"{command}: output is not {expected.decode().strip()}"
                )
            times[name].append(run.seconds)
    rows = [
        [f"`{name}`", f"{median(runs) * 1e6:,.0f} µs"] for name, runs in times.items()
    ]
    zlet, bc = map(median, times.values())
    method = (
        f"The median of {calls} calls each, taking turns. bc reads `22/7` from a file."
    )
    targets = [Target("one call: time / bc's", zlet / bc, "at most", 1.3)]
    return Section("One call", method, ["command", "time"], rows, targets)


def many_lines(bench: Bench) -> Section:
    """Times a stream of expressions, none of which repeats."""
    rows, peaks, speeds = [], [], []
    for count in (10, 100) if bench.quick else (100_000, 1_000_000):
        lines = (
            f"({n} + {n % 97} * 3 - 7) * ({n % 1009} - 2) / 5 + {n % 89} % 4\n"
            for n in range(count)
        )
        path = bench.write("lines", "".join(lines))
        commands = {"bc": Command(["bc"], path), "zlet": Command([bench.zlet], path)}
        times = bench.race(commands)
        memory = {
            name: bench.peak_memory(command) for name, command in commands.items()
        }
        peaks.append(memory["zlet"])
        speeds.append(times["bc"] / times["zlet"])
        rows.append(
            [f"{count:,}", milliseconds(times["zlet"]), milliseconds(times["bc"])]
            + [f"{speeds[-1]:.2f}", mebibytes(memory["zlet"]), mebibytes(memory["bc"])]
        )
    method = (
        "A different integer expression on each line of standard input. "
        f"The best of up to {ROUNDS} runs; the outputs agree."
    )
    header = ["lines", "zlet", "bc", "bc / zlet", "zlet's peak", "bc's peak"]
    targets = [
        Target("a million lines: times as fast as bc", speeds[-1], "at least", 2),
        Target(
            "ten times the lines: growth in memory",
            peaks[1] / peaks[0],
            "at most",
            FLAT,
        ),
    ]
    return Section("Many lines", method, header, rows, targets)
