"""One assignment on the site. It follows its folder, and never takes the folder's lock for long."""

import logging
import time
from collections.abc import Hashable
from contextlib import suppress
from threading import Lock

from problemgen.course.folder import CourseFolder
from problemgen.course.record import Record
from problemgen.course.record_file import load_record
from problemgen.course.transaction import explained_os_errors, locked
from problemgen.errors import FolderError, ProblemgenError
from problemgen.exchange.site.attempts import Attempts
from problemgen.exchange.site.links import Links
from problemgen.exchange.site.schema import site_database
from problemgen.grading.results import StudentResult
from problemgen.workflow.file_stamps import folder_stamp, stamp_of
from problemgen.workflow.links import write_links
from problemgen.workflow.scoring import Grading
from problemgen.workflow.site.snapshot import Snapshot

log = logging.getLogger(__name__)

_RETRY_SECONDS = 20


class Hosted:
    """While the folder has a `fault`, students go on working on its last good state."""

    def __init__(self, folder: CourseFolder, url: str) -> None:
        self.folder, self.name = folder, folder.root.name
        self.fault: ProblemgenError | None = None
        self._url, self._reloading, self._retry_at = url, Lock(), 0.0
        self._as_issued: tuple[Hashable, Record] | None = None
        self.database = site_database(folder)
        self.links, self.attempts = Links(self.database), Attempts(self.database)
        self._finish_commit()
        self.stamp = folder_stamp(folder)
        with explained_os_errors(folder.root):
            self.database.create()
        self.snapshot = self._load()

    @property
    def grading(self) -> Grading:
        return self.snapshot.grading

    @property
    def record(self) -> Record:
        """As amended."""
        return self.snapshot.record

    def refresh(self) -> None:
        """Take up any change to the folder. It costs next to nothing if there is none."""
        if not self._is_stale():
            return
        with self._reloading:
            self._finish_commit()
            if not self._is_stale():
                return
            stamp = folder_stamp(self.folder)
            try:
                self.snapshot, self.fault = self._load(), None
            except ProblemgenError as error:
                if str(error) != str(self.fault):
                    log.warning("%s\nUntil this is mended, no marks or keys are shown.", error)
                self.fault, self._retry_at = error, time.monotonic() + _RETRY_SECONDS
            self.stamp = stamp

    def has_student(self, student_id: str) -> bool:
        return student_id in self.record.students and student_id not in self.record.dropped

    def result(self, student_id: str) -> StudentResult:
        snapshot = self.snapshot
        attempts = self.attempts.history(student_id, "").attempts
        return snapshot.result(student_id, snapshot.work_of(student_id, attempts))

    def results(self) -> list[StudentResult]:
        return self.snapshot.results(self.attempts.all())

    def _is_stale(self) -> bool:
        """A fault may pass with no change to be seen, as when another program closes a file."""
        is_retry_due = self.fault is not None and time.monotonic() > self._retry_at
        return is_retry_due or folder_stamp(self.folder) != self.stamp

    def _finish_commit(self) -> None:
        """A run that was killed may have left its files half moved. A live one will finish."""
        if self.folder.commit.is_dir():
            with suppress(FolderError), locked(self.folder):
                pass

    def _load(self) -> Snapshot:
        with explained_os_errors(self.folder.root):
            stamp = stamp_of(self.folder.record)
            if self._as_issued is None or self._as_issued[0] != stamp:
                self._as_issued = stamp, load_record(self.folder)
            snapshot = Snapshot(self.folder, self._as_issued[1])
            if self._url:
                write_links(self.folder, snapshot.record, self._url)
        return snapshot
