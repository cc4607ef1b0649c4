"""Timing whole commands, and watching their memory."""

import subprocess
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

import psutil

Command = Sequence[str | int | Path]


def seconds(command: Command, repeats: int = 1, before: Callable[[], object] = dict) -> float:
    """The best of some runs, since other work on the machine only ever adds time."""
    times = []
    for _ in range(repeats):
        before()
        start = time.perf_counter()
        subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL)
        times.append(time.perf_counter() - start)
    return min(times)


def peak_megabytes(command: Command) -> float:
    """Of the command and its workers together. A page that they share counts once, on Linux."""
    process = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL)
    peak = 0
    while process.poll() is None:
        with suppress(psutil.Error):
            family = (each.memory_full_info() for each in (process, *process.children(True)))
            peak = max(peak, sum(getattr(memory, "pss", memory.rss) for memory in family))
        time.sleep(0.2)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return peak / 1e6
