"""The table in docs/performance.md: `python -m benchmarks [GROUP...]`."""

import importlib.util
import os
import platform
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.lecture_hall import JOBS, PROBLEMGEN, LectureHall
from benchmarks.measuring import medians, peak_megabytes, seconds
from benchmarks.peers.content import write_content

# What is measured, the figure, its target, and whether that is met.
Row = tuple[str, str, str, bool | None]

# pdflatex starts afresh for every sheet, so a sample gives its rate.
_PDFLATEX_SAMPLE = 60
_BARE_READ = """
import csv, pathlib, sys
for path in pathlib.Path(sys.argv[1]).iterdir():
    with open(path, encoding="utf-8-sig", newline="") as file:
        list(csv.reader(file))
"""


def ratio(what: str, first: float, second: float, bound: str, target: float) -> Row:
    value = first / second
    met = value >= target if bound == "at least" else value <= target
    return what, f"{value:.2f} ({_time(first)} / {_time(second)})", f"{bound} {target:g}", met


def _time(duration: float) -> str:
    return f"{duration:.3g} s" if duration >= 1 else f"{1000 * duration:.3g} ms"


def sheets(root: Path) -> Iterator[Row]:
    hall = LectureHall(root, 500)
    write_content(hall.record(), root / "peers")

    def peer(name: str, count: int) -> float:
        command = [sys.executable, "-m", "benchmarks.peers", name, root / "peers", count, JOBS]
        return seconds(command) / count

    timers = {
        "alone": lambda: hall.time_generate(jobs=1),
        "whole": hall.time_generate,
        "problemgen": lambda: hall.time_generate("--no-solutions") / hall.size,
    }
    if shutil.which("pdflatex"):
        timers["pdflatex"] = lambda: peer("pdflatex", _PDFLATEX_SAMPLE)
    if importlib.util.find_spec("typst"):
        timers["typst"] = lambda: peer("typst", hall.size)
    times = medians(5, **timers)
    for first, second, bound, target in (
        ("pdflatex", "problemgen", "at least", 6),
        ("problemgen", "typst", "at most", 0.75),
    ):
        what = f"A sheet: {first} / {second}"
        if first in times and second in times:
            yield ratio(what, times[first], times[second], bound, target)
        else:
            yield what, "skipped: the peer is not installed", f"{bound} {target}", None
    sheet = times["problemgen"]
    solution = times["whole"] / hall.size - sheet
    yield ratio("A worked solution / a sheet", solution, sheet, "at most", 3)
    yield ratio("`generate`: one job / two", times["alone"], times["whole"], "at least", 1.6)
    size = max(path.stat().st_size for path in hall.folder.root.glob("students/*/*.pdf")) / 1000
    yield "The largest sheet", f"{size:.0f} kB", "under 150 kB", size < 150


def scale(root: Path) -> Iterator[Row]:
    small, large = LectureHall(root, 500), LectureHall(root, 5000)
    times = medians(
        1,
        large=lambda: large.time_generate("--no-solutions"),
        small=lambda: small.time_generate("--no-solutions"),
    )
    yield ratio("`generate --no-solutions`: 5,000 / 500 students", *times.values(), "at most", 12)
    read = [sys.executable, "-c", _BARE_READ, large.answers]
    graded, few, bare = medians(
        7, large=large.time_grade, small=small.time_grade, bare=lambda: seconds(read)
    ).values()
    yield ratio("`grade --no-feedback`: 5,000 / 500 students", graded, few, "at most", 12)
    yield ratio("`grade --no-feedback` / a bare read, 5,000 files", graded, bare, "at most", 25)
    shutil.rmtree(large.root)


def memory(root: Path) -> Iterator[Row]:
    hall = LectureHall(root, 10_000)
    peaks = {"generate": peak_megabytes(hall.generate())}
    hall.hand_in()
    peaks["grade"] = peak_megabytes(hall.grade())
    for name, peak in peaks.items():
        yield f"`{name}`, 10,000 students, all PDFs", f"{peak:.0f} MB", "under 1 GB", peak < 1000


def start(root: Path) -> Iterator[Row]:
    times = medians(
        21,
        ours=lambda: seconds([PROBLEMGEN, "--help"]),
        click=lambda: seconds([sys.executable, "-c", "import click"]),
    )
    yield ratio("`problemgen --help` / importing click", *times.values(), "at most", 3)


def main() -> None:
    groups = {group.__name__: group for group in (start, sheets, scale, memory)}
    if unknown := set(sys.argv[1:]) - groups.keys():
        sys.exit(f"There is no group {unknown.pop()!r}. Use any of: {', '.join(groups)}.")
    # typst would otherwise spread each job over every core.
    os.environ["RAYON_NUM_THREADS"] = "1"
    print(f"Python {platform.python_version()}, {platform.machine()}, {JOBS} jobs\n")
    print("| Work | Measured | Target | |\n|---|---|---|---|")
    with TemporaryDirectory() as folder:
        for name in sys.argv[1:] or groups:
            for what, figure, target, met in groups[name](Path(folder)):
                verdict = {True: "met", False: "missed", None: ""}[met]
                print(f"| {what} | {figure} | {target} | {verdict} |", flush=True)


if __name__ == "__main__":
    main()
