"""What one instructor may reach in a site's folder, and where each thing is kept.

    NAME.toml            an assignment file: a draft, until it is issued
    NAME/                the folder that it is issued to
    rosters/NAME/        the roster that was dropped in for it, until it is issued
    problems/ID.toml     the instructor's own problems
    courses/KEY/         the drafts, rosters and problems of one LMS course, laid out as above

A name from a browser is only ever looked up in a listing. A new one is made by `new_name`.
"""

import os
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from hashlib import sha256
from itertools import count
from pathlib import Path

from problemgen.course.folder import CourseFolder, folded_name, safe_name
from problemgen.errors import FolderError
from problemgen.exchange.lti.claims import Launch
from problemgen.exchange.lti.tool_store import ToolStore
from problemgen.resources import BANK
from problemgen.workflow.lti.courses import reachable_assignments
from problemgen.workflow.site.hosted import Hosted
from problemgen.workflow.site.site import Site

RESERVED = ("problems", "rosters", "courses", "instructor")


@dataclass(frozen=True)
class Workspace:
    """With a `launch`, it is that LMS course's share of the site. Without, it is all of it."""

    site: Site
    launch: Launch | None = None

    @property
    def owner(self) -> str:
        return sha256(self.launch.course.key.encode()).hexdigest()[:12] if self.launch else ""

    @property
    def home(self) -> Path:
        return self.site.root / "courses" / self.owner if self.launch else self.site.root

    @property
    def is_linked(self) -> bool:
        """Any teacher in the LMS can open the tool, but only a course with a code has a share."""
        if not self.launch or self.issued():
            return True
        is_main = ToolStore(self.site.root).is_main_course(self.launch.course)
        return is_main and self.launch.role == "instructor"

    @property
    def can_add(self) -> bool:
        """A site that serves one issued folder has no room for another."""
        return not CourseFolder(self.site.root).instructor.is_dir()

    def issued(self) -> dict[str, Hosted]:
        if self.launch:
            return reachable_assignments(self.site, self.launch)
        return self.site.assignments()

    def assignment_files(self) -> dict[str, Path]:
        return self._files(self.home)

    def problems(self) -> dict[str, Path]:
        return self._files(self.home / "problems")

    def assignment_file(self, name: str) -> Path | None:
        """Their own, or else the copy that its issued folder keeps."""
        hosted = self.issued().get(name)
        kept = hosted.folder.assignment if hosted and hosted.folder.assignment.is_file() else None
        return self.assignment_files().get(name, kept)

    def waiting_room(self, name: str) -> Path:
        return self.home / "rosters" / safe_name(name)

    def refuse_if_full(self) -> None:
        if not self.can_add:
            remedy = "To add to it, serve the folder that holds this one."
            raise FolderError("this site serves one assignment", remedy=remedy)

    def plain(self, message: object) -> str:
        """A message without the server's paths."""
        text = str(message)
        for folder in (self.home, self.site.root, BANK):
            text = text.replace(f"{folder}{os.sep}", "").replace(str(folder), folder.name)
        return text

    def _files(self, folder: Path) -> dict[str, Path]:
        """Files such as `x.chart.toml` are parts of problems."""
        found = sorted(folder.glob("*.toml")) if self.can_add else []
        return {
            path.stem: path
            for path in found
            if "." not in path.stem and path.is_file() and path.resolve().is_relative_to(self.home)
        }


def new_name(title: str, taken: Iterable[str], ending: str = "") -> str:
    """A file's name for something of that title.

    >>> new_name("../Devoir n° 1: Pompes à eau", []), new_name("HW 1", ["hw-1"])
    ('devoir-n-1-pompes-a-eau', 'hw-1-2')
    """
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", title) if not unicodedata.combining(c)
    )
    name = "-".join(re.findall("[a-z0-9]+", letters.lower()))[:40].strip("-") or "untitled"
    used = set(map(folded_name, taken))
    names = (f"{name}{ending}" + (f"-{n}" if n > 1 else "") for n in count(1))
    return next(each for each in names if each not in used and safe_name(each) == each)
