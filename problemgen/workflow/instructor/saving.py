"""Saving a file that a person may also be editing, without overwriting what they changed."""

from hashlib import sha256
from pathlib import Path
from threading import RLock

from problemgen.course.transaction import explained_os_errors
from problemgen.errors import FolderError
from problemgen.exchange.files.whole_file import write_whole
from problemgen.problems.toml_files import LARGEST_FILE

NO_FILE = "none"

_SAVING = RLock()


class ChangedMeanwhile(FolderError):
    """The file is no longer the version that the change was made to."""


def version_of(path: Path) -> str:
    """Take it before reading the file, so that a change in between is noticed."""
    with explained_os_errors(path):
        return sha256(path.read_bytes()).hexdigest()[:20] if path.is_file() else NO_FILE


def save_unless_changed(path: Path, data: bytes | None, version: str) -> str:
    """Write the file, or with no `data` remove it, if it is still `version`. Gives the new one."""
    with _SAVING, explained_os_errors(path):
        refuse_changed(path, version)
        if data is None:
            path.unlink(missing_ok=True)
        else:
            write_whole(path, data)
        return version_of(path)


def save_text(path: Path, text: str, version: str) -> str:
    """As `save_unless_changed`. The file keeps its kind of line end."""
    with explained_os_errors(path):
        ending = "\r\n" if path.is_file() and b"\r\n" in path.read_bytes() else "\n"
    data = text.replace("\r\n", "\n").replace("\n", ending).encode()
    if len(data) > LARGEST_FILE:
        raise FolderError("it would be larger than 500 kB", file=path, remedy="Shorten it.")
    return save_unless_changed(path, data, version)


def refuse_changed(path: Path, version: str) -> None:
    if version_of(path) != version:
        raise ChangedMeanwhile(
            "it was changed after this page was opened, so nothing was saved",
            file=path,
            remedy="Open the page again to see it as it is now, then make your change again.",
        )
