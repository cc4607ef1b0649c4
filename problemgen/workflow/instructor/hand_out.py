"""The files by which issued sheets reach students."""

from pathlib import Path

from problemgen.course.folder import CourseFolder
from problemgen.workflow.export import Exported, export
from problemgen.workflow.progress import Progress

# Each file's target for `export`.
MADE_ON_DEMAND = {
    "sheets.html": "page",
    "sheets.zip": "zip",
    "moodle-sheets.zip": "moodle-feedback",
}


def handout_files(folder: CourseFolder) -> dict[str, Path]:
    """Those that exist, by name."""
    paths = folder.print_file, folder.links, *(folder.grades / name for name in MADE_ON_DEMAND)
    return {path.name: path for path in paths if path.is_file()}


def make_handout(directory: Path, name: str, progress: Progress) -> Exported:
    progress("Putting the sheets together", 0, 0)
    return export(directory, MADE_ON_DEMAND[name], files="sheets")
