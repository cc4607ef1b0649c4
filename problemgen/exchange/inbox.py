"""Taking in students' files, and reading all that was ever taken in."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from problemgen.course.submissions import Notice, Submission
from problemgen.course.transaction import Draft
from problemgen.exchange import limits
from problemgen.exchange.decoding import check_encoding
from problemgen.exchange.identity import Roll
from problemgen.exchange.ownership import Origin, origin_of
from problemgen.exchange.readings import Reading, read_received
from problemgen.exchange.reconcile import reconcile
from problemgen.exchange.sources import Source, find_sources
from problemgen.exchange.store import Received, Store
from problemgen.exchange.zips import is_zip


@dataclass(frozen=True, slots=True)
class Collected:
    submissions: list[Submission]
    notices: list[Notice]
    new_files: int


def collect(
    draft: Draft, paths: Sequence[Path], roll: Roll, *, encoding: str | None = None
) -> Collected:
    """Store the new files under `paths`, then read every stored file.

    `encoding` is for files that are not Unicode. It is remembered for the files given with it,
    and for stored ones that have none yet.
    """
    check_encoding(encoding)
    sources, notices = find_sources(paths, draft.folder, roll)
    with Store(draft) as store:
        intake = _Intake(store, roll, encoding, notices)
        for file in store.earlier:
            file.encoding = file.encoding or encoding
            intake.known[file.sha256].append(file)
        for source in sources:
            intake.take(source)
        earlier = [
            reading
            for file, data in store.read_earlier()
            for reading in read_received(file, data, origin_of(file.name, roll), roll)
        ]
    if intake.untouched:
        message = (
            f"Not taken in: answer files that are still blank, as issued ({intake.untouched})."
        )
        notices.append(Notice("skipped", "", "students", message, affects_score=False))
    submissions, found = reconcile(earlier + intake.readings)
    return Collected(submissions, found + notices, len(store.added))


@dataclass(slots=True)
class _Intake:
    store: Store
    roll: Roll
    encoding: str | None
    notices: list[Notice]
    known: dict[str, list[Received]] = field(default_factory=lambda: defaultdict(list))
    readings: list[Reading] = field(default_factory=list)
    untouched: int = 0

    def take(self, source: Source) -> None:
        origin = origin_of(source.name, self.roll)
        try:
            data, size = _content(source.path)
        except OSError as error:
            message = f"Not taken in: {error.strerror}. Close it or check its permissions."
            self.notices.append(Notice("unreadable-file", origin.student_id, source.name, message))
            return
        digest = hashlib.sha256(f"{size}".encode() if data is None else data).hexdigest()
        if stored := self._stored(source, digest, origin):
            stored.encoding = self.encoding or stored.encoding
            return
        file = Received(source.name, self.store.batch, digest, "", self.encoding)
        readings = list(read_received(file, data, origin, self.roll))
        if source.in_place and all(map(_is_blank, readings)):
            self.untouched += 1
        else:
            self.store.add(file, data)
            self.readings += readings

    def _stored(self, source: Source, digest: str, origin: Origin) -> Received | None:
        """An earlier batch's copy of this file, unless their paths point to different people."""
        for file in self.known.get(digest, ()):
            if file.name == source.name:
                return file
            if not any(origin) or origin == origin_of(file.name, self.roll):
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


def _is_blank(reading: Reading) -> bool:
    submission = reading.submission
    if submission is None or reading.notices:
        return False
    return not any(typed.is_filled for typed in submission.answers.values())
