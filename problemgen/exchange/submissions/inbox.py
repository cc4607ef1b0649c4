"""Taking in students' files, and reading all that was ever taken in."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from problemgen.course.submissions import Notice, Submission
from problemgen.course.transaction import Draft
from problemgen.exchange.files import limits
from problemgen.exchange.files.decoding import check_encoding
from problemgen.exchange.files.zips import is_zip
from problemgen.exchange.submissions.deduplicate import deduplicate
from problemgen.exchange.submissions.incoming import IncomingFile, find_incoming
from problemgen.exchange.submissions.match_student import Origin, origin_of
from problemgen.exchange.submissions.received import FileContents, read_received
from problemgen.exchange.submissions.store import Received, Store
from problemgen.exchange.submissions.student_index import StudentIndex


@dataclass(frozen=True, slots=True)
class Collected:
    submissions: list[Submission]
    notices: list[Notice]
    new_files: int


def collect(
    draft: Draft, paths: Sequence[Path], class_index: StudentIndex, *, encoding: str | None = None
) -> Collected:
    """Store the new files under `paths`, then read every stored file.

    `encoding` is for files that are not Unicode. It is remembered for the files given with it,
    and for stored ones that have none yet.
    """
    check_encoding(encoding)
    incoming, notices = find_incoming(paths, draft.folder, class_index)
    with Store(draft) as store:
        intake = _Intake(store, class_index, encoding, notices)
        for file in store.earlier:
            file.encoding = file.encoding or encoding
            intake.known[file.sha256].append(file)
        for given in incoming:
            intake.take(given)
        earlier = [
            contents
            for file, data in store.read_earlier()
            for contents in read_received(
                file, data, origin_of(file.name, class_index), class_index
            )
        ]
    if intake.untouched:
        message = (
            f"Not taken in: answer files that are still blank, as issued ({intake.untouched})."
        )
        notices.append(Notice("skipped", "", "students", message, affects_score=False))
    submissions, found = deduplicate(earlier + intake.all_contents)
    return Collected(submissions, found + notices, len(store.added))


@dataclass(slots=True)
class _Intake:
    store: Store
    class_index: StudentIndex
    encoding: str | None
    notices: list[Notice]
    known: dict[str, list[Received]] = field(default_factory=lambda: defaultdict(list))
    all_contents: list[FileContents] = field(default_factory=list)
    untouched: int = 0

    def take(self, given: IncomingFile) -> None:
        origin = origin_of(given.name, self.class_index)
        try:
            data, size = _content(given.path)
        except OSError as error:
            message = f"Not taken in: {error.strerror}. Close it or check its permissions."
            self.notices.append(Notice("unreadable-file", origin.student_id, given.name, message))
            return
        digest = hashlib.sha256(f"{size}".encode() if data is None else data).hexdigest()
        if stored := self._stored(given, digest, origin):
            stored.encoding = self.encoding or stored.encoding
            return
        file = Received(given.name, self.store.batch, digest, "", self.encoding)
        all_contents = list(read_received(file, data, origin, self.class_index))
        if given.in_place and all(map(_is_blank, all_contents)):
            self.untouched += 1
        else:
            self.store.add(file, data)
            self.all_contents += all_contents

    def _stored(self, given: IncomingFile, digest: str, origin: Origin) -> Received | None:
        """An earlier batch's copy of this file, unless their paths point to different people."""
        for file in self.known.get(digest, ()):
            if file.name == given.name:
                return file
            if not any(origin) or origin == origin_of(file.name, self.class_index):
                return file
        return None


def _content(path: str) -> tuple[bytes | None, int]:
    """The file's bytes, unless it is too large, and its size."""
    with open(path, "rb", buffering=0) as file:  # noqa: PTH123
        size = os.fstat(file.fileno()).st_size
        if size > limits.FILE_BYTES:
            if size > limits.ARCHIVE_BYTES or not is_zip(file.read(4)):
                return None, size
            file.seek(0)
        return file.readall(), size


def _is_blank(contents: FileContents) -> bool:
    submission = contents.submission
    if submission is None or contents.notices:
        return False
    return not any(typed.is_filled for typed in submission.answers.values())
