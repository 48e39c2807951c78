"""How time and memory grow when a script's data or text is ten times the size, and whether
large jobs fit the default limits."""

from .measure import ROUNDS, Bench, BenchmarkError, Command
from .report import Section, Target, mebibytes, milliseconds

# "About ten": the larger size also outgrows the processor's caches.
MOST_GROWTH = 12


def array(size: int) -> str:
    """Fills an array of integers, and adds it up."""
    return (
        "typeset -a a; typeset -i i total\n"
        f"for (( i = 1; i <= {size}; i++ )); do (( a[i] = i )); done\n"
        f"for (( i = 1; i <= {size}; i++ )); do (( total += a[i] )); done\n"
        "echo $total\n"
    )


def length(size: int) -> str:
    """So many different lines, over one variable."""
    lines = (
        f"total=$(( total + {n} ))\n"
        if n % 2
        else f"if (( total )); then (( total += {n} )); fi\n"
        for n in range(1, size + 1)
    )
    return f"total=0\n{''.join(lines)}echo $total\n"


def variables(size: int) -> str:
    """So many variables, made by a loop so that the script stays short."""
    return (
        "typeset -i i total\n"
        f"for (( i = 1; i <= {size}; i++ )); do (( v$i = i )); done\n"
        f"for (( i = 1; i <= {size}; i++ )); do (( total += v$i )); done\n"
        "echo $total\n"
    )


# Each script prints the sum of the numbers up to its size.
CASES = (
    ("array elements", array, 1_000_000),
    ("script lines", length, 50_000),
    ("variables", variables, 50_000),
)


def growth(bench: Bench) -> Section:
    """Runs each case at two sizes."""
    rows, targets = [], []
    for name, script, base in CASES:
        sizes = (10, 100) if bench.quick else (base, base * 10)
        times, peaks = [], []
        for size in sizes:
            command = Command([bench.zlet, "-f", bench.write("scaling", script(size))])
            expected = f"{size * (size + 1) // 2}\n"
            times.append(bench.race({"zlet": command}, expected)["zlet"])
            peaks.append(bench.peak_memory(command))
        each = (peaks[1] - peaks[0]) / (sizes[1] - sizes[0])
        rows.append(
            [name, f"{sizes[0]:,}", *map(milliseconds, times), *map(mebibytes, peaks)]
            + [f"{each:.1f}"]
        )
        targets += [
            Target(
                f"ten times the {name}: growth in {what}",
                large / small,
                "at most",
                MOST_GROWTH,
            )
            for what, (small, large) in (("time", times), ("memory", peaks))
        ]
        if script is array:
            targets.append(
                Target("bytes an integer element", round(each, 1), "at most", 16)
            )
    method = (
        f"zlet alone, the best of up to {ROUNDS} runs, with peak resident memory. Bytes each "
        "is the growth in memory over the growth in size. "
        f"Growth counts as about tenfold up to {MOST_GROWTH}."
    )
    header = [
        "what",
        "size",
        "time",
        "at ten times",
        "memory",
        "at ten times",
        "bytes each",
    ]
    return Section("Scaling", method, header, rows, targets)


def large_jobs(bench: Bench) -> Section:
    """Runs jobs that are large but ordinary, under the default limits."""
    terms, words = (20, 30) if bench.quick else (2_000_000, 3_000_000)
    line = "+".join(map(str, range(1, terms + 1)))
    jobs = {
        f"seq {terms} \\| paste -sd+ \\| zlet": (
            Command([bench.zlet], bench.write("sum", f"{line}\n")),
            f"{terms * (terms + 1) // 2}\n",
        ),
        f"a=(x{{1..{words}}})": (
            Command([bench.zlet, "-c", f"a=(x{{1..{words}}}); echo $#a $a[-1]"]),
            f"{words} x{words}\n",
        ),
    }

    rows, finished = [], 0
    for name, (command, expected) in jobs.items():
        try:
            seconds = bench.race({"zlet": command}, expected)["zlet"]
        except BenchmarkError as error:
            if "(limit " not in str(error):
                raise
            rows.append([f"`{name}`", "stopped by a limit", "-"])
            continue
        peak = bench.peak_memory(command)
        rows.append([f"`{name}`", milliseconds(seconds), mebibytes(peak)])
        finished += 1

    method = (
        f"zlet alone, the best of up to {ROUNDS} runs, with peak resident memory. "
        "The outputs are checked."
    )
    target = Target("large jobs that fit the limits", finished, "at least", len(jobs))
    return Section("Large jobs", method, ["job", "time", "memory"], rows, [target])
