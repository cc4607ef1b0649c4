"""Timing whole commands, and watching their memory."""

import subprocess
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from statistics import median

import psutil

Command = Sequence[str | int | Path]


def seconds(command: Command) -> float:
    start = time.perf_counter()
    subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def medians(rounds: int, **timers: Callable[[], float]) -> dict[str, float]:
    """The timers take turns, so that a machine whose speed drifts treats them alike."""
    times = [[timer() for timer in timers.values()] for _ in range(rounds)]
    return dict(zip(timers, map(median, zip(*times, strict=True)), strict=True))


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
