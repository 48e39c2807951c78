"""Building what is measured, and naming the machine and the versions."""

import os
import platform
import re
import subprocess
import tomllib
from pathlib import Path

from .measure import ROOT, BenchmarkError
from .report import Section

CRATE = ROOT / "scripts" / "bench"
PEER_CRATES = ("yash-arith", "fasteval", "exmex")


def build(crate: Path) -> Path:
    """Builds a crate for release, and returns the directory of its programs."""
    target = crate / "target"
    command = ["cargo", "build", "--release", "--quiet", "--target-dir", str(target)]
    if subprocess.run(command, cwd=crate, check=False).returncode:
        raise BenchmarkError(f"cannot build {crate}")
    return target / "release"


def build_library_benchmark() -> Path:
    """Builds the benchmark crate, which cannot inherit zlet's release profile."""
    ours, theirs = (
        tomllib.loads((crate / "Cargo.toml").read_text())["profile"]["release"]
        for crate in (CRATE, ROOT)
    )
    if ours != theirs:
        raise BenchmarkError(f"copy zlet's [profile.release] to {CRATE / 'Cargo.toml'}")
    return build(CRATE)


def first_line(*command: str) -> str:
    """The first line that a program prints."""
    try:
        run = subprocess.run(
            command, input="", capture_output=True, text=True, check=False
        )
    except FileNotFoundError:
        return "not installed"
    return (run.stdout or run.stderr).strip().partition("\n")[0]


def describe(zlet: Path) -> Section:
    """The hardware and the versions."""
    cpuinfo = Path("/proc/cpuinfo")
    text = cpuinfo.read_text() if cpuinfo.exists() else ""
    model = re.search(r"^model name\s*: (.*)", text, re.MULTILINE)
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    packages = tomllib.loads((CRATE / "Cargo.lock").read_text())["package"]
    rows = [
        ["processor", model[1] if model else platform.machine()],
        ["cores, memory", f"{os.cpu_count()}, {memory:.0f} GiB"],
        ["system", platform.platform()],
        ["load at the start", f"{os.getloadavg()[0]:.1f}"],
        ["zlet", first_line(str(zlet), "--version")],
        ["rustc", first_line("rustc", "--version")],
        ["zsh", first_line("zsh", "--version")],
        ["ksh93", first_line("ksh", "-c", "echo ${.sh.version}")],
        ["bash", first_line("bash", "-c", "echo $BASH_VERSION")],
        ["Lua", first_line("lua5.4", "-v").partition("  ")[0]],
        ["LuaJIT", first_line("luajit", "-v").partition(" --")[0]],
        ["bc", first_line("bc", "--version")],
        *([p["name"], p["version"]] for p in packages if p["name"] in PEER_CRATES),
    ]
    method = "All times are CPU time, user plus system, child processes included."
    return Section("Machine", method, ["what", "version"], rows)
