"""The assignments that one site serves: an issued folder, or each one in a folder of them."""

import logging
from collections.abc import Hashable, Iterator
from datetime import datetime
from os import PathLike
from pathlib import Path
from threading import Lock

from problemgen.course.folder import CourseFolder
from problemgen.errors import ProblemgenError
from problemgen.workflow.file_stamps import folder_stamp, stamp_of
from problemgen.workflow.site.hosted import Hosted

log = logging.getLogger(__name__)


class Site:
    """`faults` has, by name, why a folder cannot be served.

    `url` is its public address. Without one, the links are left as they are.
    """

    def __init__(self, root: str | PathLike[str], url: str = "") -> None:
        self.root, self.url = Path(root).resolve(), url
        self.faults: dict[str, ProblemgenError] = {}
        self._hosted: dict[str, Hosted] = {}
        self._tried: dict[str, Hashable] = {}
        self._looking = Lock()
        self.tick()

    def assignments(self) -> dict[str, Hosted]:
        """By their folders' names."""
        return dict(self._hosted)

    def get(self, name: str) -> Hosted | None:
        """The name is only ever looked up, and never made into a path."""
        if hosted := self._hosted.get(name):
            hosted.refresh()
        return hosted

    def tick(self) -> None:
        """Take up folders that have come, gone or changed."""
        with self._looking:
            folders = {folder.root.name: folder for folder in self._issued_folders()}
            found = {
                name: self.get(name) or self._open(name, folder) for name, folder in folders.items()
            }
            self._hosted = {name: hosted for name, hosted in found.items() if hosted}
            self.faults = {n: f for n, f in self.faults.items() if n in found and not found[n]}

    def notices(self) -> Iterator[str]:
        """Settings that may not do on the site what the instructor expects."""
        for name, hosted in self._hosted.items():
            assignment = hosted.record.assignment
            policy = assignment.policy
            if policy.deadline and not policy.timezone:
                yield (
                    f"{name}: the deadline goes by this computer's clock, which now says "
                    f"{datetime.now():%H:%M}. To be sure, set `timezone` under [grading]."
                )
            if not policy.deadline and assignment.online.solutions == "after-deadline":
                yield (
                    f"{name}: there is no deadline, so the site stays open and shows no solutions. "
                    "To set one, write `due` as a date, without quotes."
                )

    def _issued_folders(self) -> list[CourseFolder]:
        if CourseFolder(self.root).instructor.is_dir():
            return [CourseFolder(self.root)]
        inside = (CourseFolder(path) for path in sorted(self.root.glob("[!.]*")))
        return [folder for folder in inside if stamp_of(folder.record) != (None,)]

    def _open(self, name: str, folder: CourseFolder) -> Hosted | None:
        stamp = folder_stamp(folder), stamp_of(folder.site_store, folder.links)
        if name in self.faults and self._tried.get(name) == stamp:
            return None
        try:
            return Hosted(folder, self.url)
        except ProblemgenError as error:
            self.faults[name], self._tried[name] = error, stamp
            log.warning("Not served: %s", error)
            return None
