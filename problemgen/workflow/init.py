"""A course to start from."""

from os import PathLike
from pathlib import Path

from problemgen.course.transaction import explained_os_errors
from problemgen.errors import FolderError, ProblemError, suggest
from problemgen.exchange.files.whole_file import write_whole
from problemgen.resources import TEMPLATES


def init(directory: str | PathLike[str], *, topic: str | None = None) -> list[Path]:
    """Write an assignment, a roster and a problem of one's own. `topic` picks a ready one."""
    root, starter = Path(directory), TEMPLATES / "init"
    files = {root / p.relative_to(starter): p for p in sorted(starter.rglob("*.*"))}
    if topic is not None:
        ready = {path.stem: path for path in sorted((TEMPLATES / "assignments").glob("*.toml"))}
        if topic not in ready:
            cause = f"there is no ready assignment on {topic!r}"
            raise ProblemError(cause, remedy=suggest(topic, ready))
        files[root / "assignment.toml"] = ready[topic]
    for target, source in files.items():
        # An untouched copy may be left from a run that was cut short.
        if target.exists() and target.read_bytes() != source.read_bytes():
            raise FolderError("it exists already", file=target, remedy="Choose a new folder.")
    with explained_os_errors(root):
        for target, source in files.items():
            write_whole(target, source.read_bytes())
    return list(files)
