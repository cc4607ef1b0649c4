"""The files that the paths given to `grade` stand for."""

import os
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from problemgen.course.folder import CourseFolder
from problemgen.course.submissions import Notice
from problemgen.errors import FolderError
from problemgen.exchange.files.archives import is_litter
from problemgen.exchange.submissions.match_student import origin_of
from problemgen.exchange.submissions.student_index import StudentIndex


class IncomingFile(NamedTuple):
    """`name` begins at the given file or folder, so it does not depend on where that lies."""

    name: str
    # A string, since a Path for each of thousands of files costs more than reading them.
    path: str
    # Found in the course's own students/ folder, where it may still be as it was issued.
    in_place: bool = False


def find_incoming(
    paths: Sequence[Path], folder: CourseFolder, class_index: StudentIndex
) -> tuple[list[IncomingFile], list[Notice]]:
    """Every file to take in, in order of name, and a notice for each thing left out."""
    for path in paths:
        if not path.exists():
            raise FolderError(
                "there is no such file or folder",
                file=path,
                remedy="Check the path. Nothing was taken in.",
            )
    search = _Search(CourseFolder(folder.root.resolve()))
    names = Counter(path.name for path in paths)
    parents = {parent: parent.resolve() for parent in {path.parent for path in paths}}
    # A file's folder is part of its name where it tells files apart or says whose they are.
    telling = {
        p: not origin_of(f"{real.name}/", class_index).says_nothing for p, real in parents.items()
    }
    private = {parent: search.is_private(real) for parent, real in parents.items()}
    for path in paths:
        parent = path.parent
        if path.is_dir():
            search.given_folder(path.resolve())
        elif private[parent]:
            search.leave_out(path.name, _PRIVATE)
        else:
            with_parent = names[path.name] > 1 or telling[parent]
            name = f"{parents[parent].name}/{path.name}" if with_parent else path.name
            search.file(name, str(path), parents[parent], is_file=path.is_file())
    return sorted(set(search.incoming)), sorted(search.notices)


_PRIVATE = "it is among the course's own records and results. Keep submissions elsewhere"


@dataclass(slots=True)
class _Search:
    course: CourseFolder
    incoming: list[IncomingFile] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    visited: set[Path] = field(default_factory=set)

    def is_private(self, real: Path) -> bool:
        return any(map(real.is_relative_to, (self.course.instructor, self.course.grades)))

    def leave_out(self, name: str, reason: str) -> None:
        self.notices.append(Notice("skipped", "", _tidy(name), f"Not taken in: {reason}.", False))

    def given_folder(self, real: Path) -> None:
        if self.is_private(real):
            self.leave_out(real.name, _PRIVATE)
        elif real not in self.visited:
            before = len(self.incoming)
            self._folder(real.name, real)
            if len(self.incoming) == before:
                self.leave_out(real.name, "the folder holds no submissions")

    def file(
        self, name: str, path: str, parent: Path, *, is_file: bool, in_place: bool = False
    ) -> None:
        if name.endswith(".pdf") and parent / Path(path).name == self.course.sheet(parent.name):
            return
        if not is_file:
            self.leave_out(name, "it is a broken link, or not an ordinary file")
        elif not is_litter(name):
            self.incoming.append(IncomingFile(_tidy(name), path, in_place))

    def _folder(self, name: str, real: Path) -> None:
        if real in self.visited or self.is_private(real):
            return
        self.visited.add(real)
        if real != self.course.root and CourseFolder(real).record.is_file():
            self.leave_out(name, "it is another course folder. Name its students/ folder to use it")
            return
        in_place = real.parent == self.course.students
        for entry in self._entries(name, real):
            inner = f"{name}/{entry.name}"
            if not entry.is_dir():
                self.file(inner, entry.path, real, is_file=entry.is_file(), in_place=in_place)
            elif not entry.name.startswith((".", "__MACOSX")):
                path = real / entry.name
                self._folder(inner, path.resolve() if entry.is_symlink() else path)

    def _entries(self, name: str, real: Path) -> Iterator[os.DirEntry[str]]:
        try:
            with os.scandir(real) as listing:
                yield from sorted(listing, key=lambda entry: entry.name)
        except OSError as error:
            self.leave_out(name, f"the folder cannot be listed ({error.strerror})")


def _tidy(name: str) -> str:
    """The same text on every system, and one that can be written as UTF-8."""
    return unicodedata.normalize("NFC", name.encode(errors="replace").decode())
