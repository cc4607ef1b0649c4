"""Changes to a course folder that happen whole or not at all, one run at a time.

A run writes its files under `.draft`. Renaming that to `.commit` is the point of no return; the
files are then moved into place. The next run discards a `.draft` and finishes a `.commit`.
"""

import errno
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from filelock import FileLock, Timeout

from problemgen.course.folder import CourseFolder
from problemgen.errors import FolderError

_REMOVALS = ".remove"


@dataclass(slots=True)
class Draft:
    """Files on their way into `folder`. Worker processes may be sent one, to write to."""

    folder: CourseFolder
    removals: list[Path] = field(default_factory=list)

    @property
    def root(self) -> Path:
        return self.folder.instructor / ".draft"

    def path(self, target: Path) -> Path:
        """Where to write the file that will become `target`."""
        path = self.root / target.relative_to(self.folder.root)
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def write(self, target: Path, data: bytes) -> None:
        self.path(target).write_bytes(data)

    def update(self, target: Path, data: bytes) -> None:
        """Write only if the content differs, so that an unchanged file may stay open elsewhere."""
        if not (target.is_file() and target.read_bytes() == data):
            self.write(target, data)

    def remove(self, target: Path) -> None:
        self.removals.append(target.relative_to(self.folder.root))


@contextmanager
def locked(folder: CourseFolder) -> Iterator[None]:
    """Hold the folder against other runs, after finishing what an interrupted run committed."""
    with explained_os_errors(folder.root):
        folder.instructor.mkdir(parents=True, exist_ok=True)
        lock = FileLock(folder.instructor / ".lock")
        try:
            lock.acquire(timeout=0)
        except Timeout:
            raise FolderError(
                "another run of problemgen is using this folder",
                file=folder.root,
                remedy="Wait for it to finish, then run this again.",
            ) from None
        try:
            _finish_commit(folder)
            yield
        finally:
            lock.release()


@contextmanager
def transaction(folder: CourseFolder) -> Iterator[Draft]:
    """Apply all that is written to the draft, if the block ends well. Call it inside `locked`."""
    draft = Draft(folder)
    shutil.rmtree(draft.root, ignore_errors=True)
    draft.root.mkdir()
    try:
        yield draft
        _refuse_open_files(draft)
        listing = "\n".join(path.as_posix() for path in draft.removals)
        (draft.root / _REMOVALS).write_text(listing, encoding="utf-8")
        draft.root.rename(folder.commit)
    finally:
        shutil.rmtree(draft.root, ignore_errors=True)
    _finish_commit(folder)


@contextmanager
def explained_os_errors(file: Path) -> Iterator[None]:
    """Turn the system's refusals into messages with a remedy."""
    try:
        yield
    except OSError as error:
        if isinstance(error, PermissionError):
            remedy = (
                "If it is open in Excel, a PDF viewer or another program, close it; otherwise "
                "check its permissions. Then run this again."
            )
        elif error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            remedy = "Earlier results are whole. Free some disk space and run this again."
        else:
            remedy = "Check the path, then run this again."
        raise FolderError(
            error.strerror or str(error),
            file=error.filename2 or error.filename or file,
            remedy=remedy,
        ) from error


def _refuse_open_files(draft: Draft) -> None:
    """Fail before the commit where a program holds a file, since Windows would stop half-way."""
    for target in (*_to_be_replaced(draft.root, draft.folder.root), *draft.removals):
        if (path := draft.folder.root / target).is_file():
            path.open("r+b").close()
            # A program may let others write to its file, and still not let it be moved.
            path.replace(path)


def _to_be_replaced(source: Path, target: Path, within: Path = Path()) -> Iterator[Path]:
    for entry in source.iterdir():
        if not entry.is_dir():
            yield within / entry.name
        elif (target / entry.name).is_dir():
            yield from _to_be_replaced(entry, target / entry.name, within / entry.name)


def _finish_commit(folder: CourseFolder) -> None:
    commit = folder.commit
    if not commit.is_dir():
        return
    removals = commit / _REMOVALS
    if removals.exists():
        for name in removals.read_text(encoding="utf-8").splitlines():
            (folder.root / name).unlink(missing_ok=True)
        removals.unlink()
    _move_into(commit, folder.root)


def _move_into(source: Path, target: Path) -> None:
    for entry in sorted(source.iterdir()):
        destination = target / entry.name
        if entry.is_dir() and destination.is_dir():
            _move_into(entry, destination)
        else:
            entry.replace(destination)
    source.rmdir()
