"""Taking in students' files, and reading all that was ever taken in."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

from problemgen.course.submissions import Notice, Submission
from problemgen.course.transaction import Draft
from problemgen.exchange.files import limits
from problemgen.exchange.files.decoding import check_encoding
from problemgen.exchange.files.zips import is_zip
from problemgen.exchange.submissions.deduplicate import deduplicate
from problemgen.exchange.submissions.from_site import (
    files_after_key,
    read_attempts,
    unsubmitted_notices,
)
from problemgen.exchange.submissions.incoming import IncomingFile, find_incoming
from problemgen.exchange.submissions.match_student import origin_of
from problemgen.exchange.submissions.received import FileContents, read_received
from problemgen.exchange.submissions.store import Absent, Batch, Received, Store
from problemgen.exchange.submissions.store_faults import refuse_lost_files, stray_notices
from problemgen.exchange.submissions.student_index import StudentIndex
from problemgen.exchange.submissions.withdrawals import without_withdrawn


@dataclass(frozen=True, slots=True)
class Collected:
    """The `new_files` that this run took in make up `batch`."""

    submissions: list[Submission]
    notices: list[Notice]
    new_files: int = 0
    batch: int = 0


def read_store(store: Store, class_index: StudentIndex) -> list[FileContents]:
    """All that was ever handed in, as a file or on the site."""
    attempts = store.site.all() if store.site else []
    return [*read_files(store, class_index), *read_attempts(attempts, store, class_index)]


def read_files(store: Store, class_index: StudentIndex) -> list[FileContents]:
    return [c for file, data in store.read() for c in read_received(file, data, class_index)]


def what_counts(
    store: Store, files: Sequence[FileContents], class_index: StudentIndex
) -> Collected:
    """The submissions among the store's `files`, and their notices. It writes nothing."""
    kept, withdrawn = without_withdrawn(files)
    refuse_lost_files(store, kept)
    submissions, notices = deduplicate(kept)
    notices += [*withdrawn, *stray_notices(store, files, class_index)]
    notices += files_after_key(store, submissions, class_index)
    return Collected(submissions, [*notices, *unsubmitted_notices(store, files, class_index)])


def collect(
    draft: Draft, paths: Sequence[Path], class_index: StudentIndex, *, encoding: str | None = None
) -> Collected:
    """Store the new files under `paths`, and find what counts among all that are stored.

    `encoding` is for files that are not Unicode. It is remembered for the files given with it,
    and for stored ones that have none yet.
    """
    check_encoding(encoding)
    incoming, notices = find_incoming(paths, draft.folder, class_index)
    store = Store(draft.folder)
    with store.new_batch(draft) as batch:
        alone = len(paths) == 1 and paths[0].is_file()
        intake = _Intake(store, batch, class_index, encoding, alone, notices)
        for file in store.files:
            file.encoding = file.encoding or encoding
            intake.known[file.sha256].append(file)
        for given in incoming:
            intake.take(given)
        earlier = intake.read_earlier(draft)
        intake.take_returns(earlier)
    store.write_index(draft)
    if count := intake.untouched:
        message = f"Not taken in: answer files that are still blank, as issued ({count})."
        notices.append(Notice("skipped", "", "students", message, affects_score=False))
    found = what_counts(store, earlier + intake.taken, class_index)
    notices = list(dict.fromkeys(found.notices + notices))
    return Collected(found.submissions, notices, len(batch.files), store.batch)


@dataclass(slots=True)
class _Intake:
    store: Store
    batch: Batch
    class_index: StudentIndex
    encoding: str | None
    given_alone: bool
    notices: list[Notice]
    known: dict[str, list[Received]] = field(default_factory=lambda: defaultdict(list))
    taken: list[FileContents] = field(default_factory=list)
    # Files that the store has already, each with its stored copy.
    twins: list[tuple[Received, bytes | Absent, Received]] = field(default_factory=list)
    untouched: int = 0

    def take(self, given: IncomingFile) -> None:
        try:
            data, digest = _content(given.path)
        except OSError as error:
            message = f"Not taken in: {error.strerror}. Close it or check its permissions."
            owner = origin_of(given.name, self.class_index).student_id
            self.notices.append(Notice("unreadable-file", owner, given.name, message))
            return
        file = Received(given.name, self.store.batch, digest, "", self.encoding, self.given_alone)
        if stored := self._stored(file):
            file.encoding = stored.encoding = self.encoding or stored.encoding
            self.twins.append((file, data, stored))
            return
        found = list(read_received(file, data, self.class_index))
        if given.in_place and all(map(_is_blank, found)):
            self.untouched += 1
        else:
            self.batch.add(file, data)
            self.taken += found

    def read_earlier(self, draft: Draft) -> list[FileContents]:
        """All that the store had, after mending its ZIPs with any lost files that were given."""
        earlier = read_store(self.store, self.class_index)
        given = {file.sha256: data for file, data, _ in self.twins if isinstance(data, bytes)}
        if not (found := [c for c in earlier if c.is_lost and c.digest in given]):
            return earlier
        for batch in {c.batch for c in found}:
            self.store.restore(draft, batch, given)
        restored = {c.digest for c in found}
        self.twins = [twin for twin in self.twins if twin[0].sha256 not in restored]
        return read_store(self.store, self.class_index)

    def take_returns(self, earlier: list[FileContents]) -> None:
        """Store a known file once more if a student has returned to it from other work."""
        twins = [
            (file, data) for file, data, stored in self.twins if stored.name not in stored.withdrawn
        ]
        if not twins or not (self.given_alone or self.store.files[-1].batch > 1):
            return
        again = {file: list(read_received(file, data, self.class_index)) for file, data in twins}
        everything = [*earlier, *self.taken, *chain.from_iterable(again.values())]
        submissions, notices = deduplicate(without_withdrawn(everything)[0])
        counted = {s.file for s in submissions if s.batch == self.store.batch}
        names = {contents.file for found in again.values() for contents in found}
        self.notices += [n for n in notices if n.kind == "repeat" and n.file in names]
        for file, data in twins:
            if any(contents.file in counted for contents in again[file]):
                self.batch.add(file, data)
                self.taken += again[file]

    def _stored(self, new: Received) -> Received | None:
        """An earlier batch's copy of this file, unless their paths point to different people."""
        for file in reversed(self.known.get(new.sha256, ())):
            if file.name == new.name:
                return file
            origin = origin_of(new.name, self.class_index)
            if origin.says_nothing or origin == origin_of(file.name, self.class_index):
                return file
        return None


def _content(path: str) -> tuple[bytes | Absent, str]:
    """The file's bytes, unless it is too large, and their digest."""
    with open(path, "rb", buffering=0) as file:  # noqa: PTH123
        size = os.fstat(file.fileno()).st_size
        if size > limits.FILE_BYTES:
            if size > limits.ARCHIVE_BYTES or not is_zip(file.read(4)):
                return Absent.TOO_LARGE, hashlib.sha256(str(size).encode()).hexdigest()
            file.seek(0)
        data = file.readall()
    return data, hashlib.sha256(data).hexdigest()


def _is_blank(contents: FileContents) -> bool:
    submission = contents.submission
    if submission is None or contents.notices:
        return False
    return not any(typed.is_filled for typed in submission.answers.values())
