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
from benchmarks.measuring import peak_megabytes, seconds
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
    alone = hall.time_generate(jobs=1, repeats=2)
    whole = hall.time_generate(repeats=2)
    sheet = hall.time_generate("--no-solutions", repeats=3) / hall.size
    write_content(hall.record(), root / "peers")

    def peer(name: str, count: int) -> float:
        command = [sys.executable, "-m", "benchmarks.peers", name, root / "peers", count, JOBS]
        return seconds(command, repeats=2) / count

    what = "A sheet: pdflatex / problemgen"
    if shutil.which("pdflatex"):
        yield ratio(what, peer("pdflatex", _PDFLATEX_SAMPLE), sheet, "at least", 12)
    else:
        yield what, "skipped: pdflatex is not installed", "at least 12", None
    what = "A sheet: problemgen / typst"
    if importlib.util.find_spec("typst"):
        yield ratio(what, sheet, peer("typst", hall.size), "at most", 2)
    else:
        yield what, "skipped: typst is not installed", "at most 2", None
    yield ratio("A worked solution / a sheet", whole / hall.size - sheet, sheet, "at most", 3)
    yield ratio("`generate`: one job / two", alone, whole, "at least", 1.6)
    size = max(path.stat().st_size for path in hall.folder.root.glob("students/*/*.pdf")) / 1000
    yield "The largest sheet", f"{size:.0f} kB", "under 100 kB", size < 100


def scale(root: Path) -> Iterator[Row]:
    small, large = LectureHall(root, 500), LectureHall(root, 5000)
    times = large.time_generate("--no-solutions"), small.time_generate("--no-solutions", repeats=2)
    yield ratio("`generate --no-solutions`: 5,000 / 500 students", *times, "at most", 12)
    times = large.time_grade(repeats=3), small.time_grade(repeats=3)
    yield ratio("`grade --no-feedback`: 5,000 / 500 students", *times, "at most", 12)
    bare = seconds([sys.executable, "-c", _BARE_READ, large.answers], repeats=5)
    yield ratio("`grade --no-feedback` / a bare read, 5,000 files", times[0], bare, "at most", 25)
    shutil.rmtree(large.root)


def memory(root: Path) -> Iterator[Row]:
    hall = LectureHall(root, 10_000)
    peaks = {"generate": peak_megabytes(hall.generate())}
    hall.hand_in()
    peaks["grade"] = peak_megabytes(hall.grade())
    for name, peak in peaks.items():
        yield f"`{name}`, 10,000 students, all PDFs", f"{peak:.0f} MB", "under 1 GB", peak < 1000


def start(root: Path) -> Iterator[Row]:
    times = seconds([PROBLEMGEN, "--help"], 20), seconds([sys.executable, "-c", "import click"], 20)
    yield ratio("`problemgen --help` / importing click", *times, "at most", 3)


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
