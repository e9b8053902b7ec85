"""Running site-gen, from this folder or from a commit, and measuring it from outside."""

import os
import subprocess
import sys
import time
import venv
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

CHECKOUT = Path(__file__).parent.parent
ROUNDS = 3


class Run(NamedTuple):
    seconds: float
    megabytes: float  # The peak of resident memory, summed over all processes.

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB of memory"


def measured(*command: object) -> Run:
    if hasattr(os, "sync"):
        os.sync()  # So that one run does not pay for the last one's writing.
    started, peak = time.perf_counter(), 0
    process = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(one.memory_info().rss for one in (process, *process.children(recursive=True))))
            process.wait(0.1)
    if process.wait():
        raise SystemExit(f"Failed: {' '.join(map(str, command))}")
    return Run(time.perf_counter() - started, peak / 1e6)


class Program(NamedTuple):
    name: str
    python: Path

    def command(self, *arguments: object) -> list[str]:
        return [str(self.python), "-P", "-m", "site_gen", *map(str, arguments)]  # -P: not the one in this folder.

    def __call__(self, *arguments: object) -> Run:
        return measured(*self.command(*arguments))


OURS = Program("this code", Path(sys.executable))


def installed_commit(commit: str, folder: Path) -> Program:
    venv.create(folder, with_pip=True)
    python = folder / ("Scripts" if os.name == "nt" else "bin") / "python"
    subprocess.run([python, "-m", "pip", "install", "-q", f"git+{CHECKOUT.resolve().as_uri()}@{commit}"], check=True)
    return Program(commit, python)


def sizes_in(folder: Path) -> dict[str, int]:
    return {path.relative_to(folder).as_posix(): path.stat().st_size for path in folder.rglob("*") if path.is_file()}
