"""The layout of a course folder, and names that are safe in it."""

import hashlib
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_LONGEST_NAME = 80


@dataclass(frozen=True, slots=True)
class CourseFolder:
    """Paths in the folder that `generate` makes. `stem` is a student's id as a file name."""

    root: Path

    @property
    def students(self) -> Path:
        return self.root / "students"

    @property
    def instructor(self) -> Path:
        return self.root / "instructor"

    @property
    def grades(self) -> Path:
        return self.root / "grades"

    @property
    def record(self) -> Path:
        return self.instructor / "record.json"

    @property
    def assignment(self) -> Path:
        """The assignment file, as `generate` last read it."""
        return self.instructor / "assignment.toml"

    @property
    def versions(self) -> Path:
        return self.instructor / "versions.csv"

    @property
    def overridden(self) -> Path:
        """The answers that each override was made for."""
        return self.instructor / "overridden.json"

    @property
    def key(self) -> Path:
        return self.instructor / "key.csv"

    @property
    def givens(self) -> Path:
        return self.instructor / "givens.csv"

    @property
    def print_file(self) -> Path:
        return self.instructor / "print.pdf"

    @property
    def solutions(self) -> Path:
        return self.instructor / "solutions"

    @property
    def overrides(self) -> Path:
        return self.instructor / "overrides.csv"

    @property
    def amendments(self) -> Path:
        return self.instructor / "amendments.toml"

    @property
    def settled(self) -> Path:
        """The rows of attention.csv that a person has looked at, and left as they are."""
        return self.instructor / "settled.csv"

    @property
    def undo(self) -> Path:
        """What the files held before each of the last changes by `settle`."""
        return self.instructor / "undo.json"

    @property
    def submissions(self) -> Path:
        return self.instructor / "submissions"

    @property
    def submissions_index(self) -> Path:
        return self.submissions / "index.json"

    @property
    def rosters(self) -> Path:
        """Each roster as received, named `001-<its name>` and so on, for `export`."""
        return self.instructor / "rosters"

    @property
    def mail_log(self) -> Path:
        return self.instructor / "mail-log.jsonl"

    @property
    def site_store(self) -> Path:
        """The site's links, and the answers and attempts that students gave there."""
        return self.instructor / "site.sqlite"

    @property
    def links(self) -> Path:
        return self.instructor / "links.csv"

    @property
    def scores(self) -> Path:
        return self.grades / "scores.csv"

    @property
    def parts(self) -> Path:
        return self.grades / "parts.csv"

    @property
    def attention(self) -> Path:
        return self.grades / "attention.csv"

    @property
    def report(self) -> Path:
        return self.grades / "report.html"

    @property
    def feedback_files(self) -> Path:
        return self.grades / "feedback"

    @property
    def up_to_date(self) -> Path:
        """What each solution and feedback PDF was made from, so that only stale ones are redone."""
        return self.instructor / ".stamps.json"

    @property
    def commit(self) -> Path:
        """A run's finished files, until they have been moved into place."""
        return self.instructor / ".commit"

    def replaced(self, label: str, name: str) -> Path:
        """A file of a sheet that was reissued, or of a wording that was changed."""
        return self.instructor / "replaced" / label / name

    def problem(self, problem_id: str) -> Path:
        return self.instructor / "problems" / f"{safe_name(problem_id)}.toml"

    def sheet(self, stem: str) -> Path:
        return self.students / stem / "sheet.pdf"

    def answer_file(self, stem: str) -> Path:
        return self.students / stem / "answers.csv"

    def solution(self, stem: str) -> Path:
        return self.solutions / f"{stem}.pdf"

    def feedback(self, stem: str) -> Path:
        return self.feedback_files / f"{stem}.pdf"


def safe_name(text: str) -> str:
    """`text` as a file name that every system takes, with unsafe characters percent-escaped.

    >>> safe_name("../a b"), safe_name("CON"), safe_name("j.doe@example.edu")
    ('%2E.%2Fa%20b', '%43ON', 'j.doe@example.edu')
    """
    pieces = [c if c.isalnum() or c in "._-@+" else _escape(c) for c in text]
    if text.startswith((".", "-")) or _RESERVED_ON_WINDOWS.match(text):
        pieces[0] = _escape(text[0])
    if text.endswith("."):
        pieces[-1] = _escape(".")
    name = "".join(pieces)
    if len(name.encode()) > _LONGEST_NAME:
        start = name.encode()[: _LONGEST_NAME - 13].decode(errors="ignore")
        return f"{start}~{hashlib.sha256(name.encode()).hexdigest()[:12]}"
    return name


def unique_name(text: str, taken: set[str]) -> str:
    """A safe name that no file system confuses with one in `taken`, to which it is added."""
    name = base = safe_name(text)
    count = 1
    while folded_name(name) in taken:
        count += 1
        name = f"{base}~{count}"
    taken.add(folded_name(name))
    return name


def folded_name(name: str) -> str:
    """What is left of a name on a file system that ignores case and the form of accents."""
    return unicodedata.normalize("NFKC", name).casefold()


def _escape(character: str) -> str:
    return "".join(f"%{byte:02X}" for byte in character.encode(errors="surrogatepass"))
