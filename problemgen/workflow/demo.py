"""The whole job on a sample class, through the same code as the commands."""

from os import PathLike
from pathlib import Path

from problemgen.course.folder import CourseFolder
from problemgen.course.record_file import load_record
from problemgen.course.transaction import explained_os_errors
from problemgen.errors import FolderError
from problemgen.resources import TEMPLATES
from problemgen.workflow.generate import generate
from problemgen.workflow.grade import Graded, grade
from problemgen.workflow.progress import Progress, no_progress
from problemgen.workflow.samples import sample_files


def demo(
    directory: str | PathLike[str] = "output/demo",
    *,
    jobs: int = 1,
    progress: Progress = no_progress,
) -> Graded:
    """Issue sheets to thirty sample students, make up their answers, and grade them."""
    folder = CourseFolder(Path(directory))
    inputs = folder.root / "sample-inputs"
    if folder.record.exists() and not inputs.is_dir():
        remedy = "Give the demo a folder of its own."
        raise FolderError("it holds a real course", file=folder.root, remedy=remedy)
    _write(inputs, {path.name: path.read_bytes() for path in (TEMPLATES / "demo").iterdir()})
    assignment, roster = inputs / "assignment.toml", inputs / "roster.csv"
    generate(assignment, folder.root, roster=roster, jobs=jobs, progress=progress)
    _write(inputs / "submissions", sample_files(load_record(folder)))
    return grade(folder.root, [inputs / "submissions"], jobs=jobs, progress=progress)


def _write(folder: Path, files: dict[str, bytes]) -> None:
    with explained_os_errors(folder):
        folder.mkdir(parents=True, exist_ok=True)
        for name, data in files.items():
            (folder / name).write_bytes(data)
