"""The table in docs/developers/performance.md: `python -m benchmarks [GROUP...]`."""

import compileall
import importlib.util
import os
import platform
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory

import problemgen
from benchmarks.class_page import page
from benchmarks.lecture_hall import JOBS, PROBLEMGEN, LectureHall
from benchmarks.measuring import medians, peak_megabytes, seconds
from benchmarks.peers.content import write_content
from benchmarks.rush import OnlineClass, rush_of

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


def rush(root: Path) -> Iterator[Row]:
    online = OnlineClass(root, 550)
    with online.served() as server:
        everyone = online.visits(550)
        idle = median(visit.make().submission for visit in everyone[500:])
        taken, peak = rush_of(visits := everyone[:500], server)
    yield "A rush of 500 students", _time(taken), "within 120 s", taken <= 120
    failed, lost = sum(v.failed or not v.submission for v in everyone), online.lost(everyone)
    yield (
        "Its visits that failed, and attempts lost",
        f"{failed}, {lost}",
        "none",
        not failed + lost,
    )
    yield "The server's memory", f"{peak:.0f} MB", "under 500 MB", peak < 500
    for what, times in (
        ("submissions", [visit.submission for visit in visits]),
        ("other requests", [each for visit in visits for each in visit.others]),
    ):
        slow = quantiles(times, n=20)[-1]
        yield ratio(
            f"The 95th percentile of {what} / an idle submission", slow, idle, "at most", 10
        )


def site(root: Path) -> Iterator[Row]:
    large, small = OnlineClass(root, 10_000), OnlineClass(root, 100)
    with large.served(), small.served():
        visits = large.visits(60), small.visits(60)
        large.fill_store(visits[0])
        small.fill_store(visits[1])
        turns = [[visit.make() for visit in pair] for pair in zip(*visits, strict=True)]
    assert not any(visit.failed for pair in turns for visit in pair)
    times = (median(visit.submission for visit in each) for each in visits)
    yield ratio("A submission: in a class of 10,000 / of 100", *times, "at most", 1.5)


def start(root: Path) -> Iterator[Row]:
    times = medians(
        21,
        ours=lambda: seconds([PROBLEMGEN, "--help"]),
        click=lambda: seconds([sys.executable, "-c", "import click"]),
    )
    yield ratio("`problemgen --help` / importing click", *times.values(), "at most", 3)


def main() -> None:
    groups = {group.__name__: group for group in (start, sheets, scale, memory, page, rush, site)}
    if unknown := set(sys.argv[1:]) - groups.keys():
        sys.exit(f"There is no group {unknown.pop()!r}. Use any of: {', '.join(groups)}.")
    # As pip does. Where Python is told to keep no bytecode, each command would compile a checkout.
    compileall.compile_dir(Path(problemgen.__file__).parent, quiet=1)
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
