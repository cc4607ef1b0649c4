"""The class page's size and cost."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.lecture_hall import PROBLEMGEN, LectureHall
from benchmarks.measuring import seconds
from problemgen.resources import TEMPLATES


def page(root: Path) -> Iterator[tuple[str, str, str, bool | None]]:
    (root / "page").mkdir()
    hall, out = LectureHall(root / "page", 500), root / "page" / "page.html"
    (hall.root / "assignment.toml").write_bytes((TEMPLATES / "demo/assignment.toml").read_bytes())
    issuing = hall.time_generate("--no-solutions", jobs=1)
    export = [PROBLEMGEN, "export", hall.folder.root, "--to", "page", "--out", out]
    for files in ("sheets", "solutions"):
        taken, size = seconds([*export, "--files", files]), out.stat().st_size / 1e6
        yield f"The page of {files}, 500 students", f"{size:.1f} MB", "under 8 MB", size < 8
        yield "Its export / `generate --no-solutions --jobs 1`", f"{taken / issuing:.1f}", "", None
