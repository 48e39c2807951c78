"""How time and memory grow when a script's data or text is ten times the size."""

from .measure import ROUNDS, Bench, Command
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
