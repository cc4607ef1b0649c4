"""What the grade files of all systems have in common."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from problemgen.course.students import Student
from problemgen.errors import TableError
from problemgen.exchange.tables.table_file import Row, Table, as_text, header_key

_NUMBER = re.compile(r"(\d+(?:[.,]\d+)*)([eE][-+]?\d\d?\b)?")
_GROUP_GAP = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")


class LeftOut(str):
    """A notice that says why somebody is not in the file."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Column:
    """A gradebook's column. `maximum` is None where the download does not give it."""

    header: str
    title: str
    maximum: float | None
    is_new: bool = False


@dataclass(frozen=True, slots=True)
class Grade:
    """A student's score, and their row in the system's download where it has one."""

    student: Student
    score: float
    max_score: float
    table: Table | None = None
    row: Row | None = None
    excused: bool = False

    @property
    def who(self) -> str:
        return describe(self.student)

    def key(self, kind: str) -> str:
        return self.student.email if kind == "email" else self.student.identifiers.get(kind, "")

    def cell(self, header: str) -> str:
        place = self.table.column(header) if self.table else None
        return "" if place is None or self.row is None else self.row.cells[place]

    def text(self, column: Column) -> str:
        """The score out of the column's maximum."""
        scale = column.maximum / self.max_score if column.maximum and self.max_score else 1
        return f"{self.score * scale:.2f}"


@dataclass(frozen=True, slots=True)
class GradeFile:
    data: bytes
    grades: list[Grade]
    column: str
    notices: list[str]


@dataclass(frozen=True, slots=True)
class Request:
    """`column` and `out_of` are the instructor's choices, and `download` is the system's file."""

    title: str
    grades: list[Grade]
    download: Table | None = None
    column: str | None = None
    out_of: float | None = None

    @property
    def max_score(self) -> float:
        return max(grade.max_score for grade in self.grades)

    def choose(
        self, columns: list[Column], notices: list[str], *, may_create: bool = True
    ) -> Column:
        """The column that the instructor named or that bears the assignment's title, or a new one.

        No other is ever taken: an old download cannot show what a column holds today.
        """
        wanted = self.column or self.title
        key = header_key(wanted)
        found = [c for c in columns if key in (header_key(c.title), header_key(c.header))]
        file = self.download.name if self.download else ""
        if len(found) == 1:
            return self.fitted(found[0], notices)
        if found:
            headers = " or ".join(repr(column.header) for column in found)
            cause = f"several columns are called {wanted!r}"
            raise TableError(cause, file=file, remedy=f"Give --column {headers}.")
        titles = ", ".join(repr(column.title) for column in columns)
        if not may_create:
            remedy = f"Give --column one of {titles}, or a newer download as --gradebook."
            raise TableError(f"no grade column is called {wanted!r}", file=file, remedy=remedy)
        maximum = self.out_of or self.max_score
        notices.append(
            f"Unless the gradebook has a column {wanted!r}, the import will offer to make one. "
            f"Its maximum must be {maximum:g}."
            + (f" To fill one of {titles} instead, give --column." if columns else "")
        )
        return Column(wanted, wanted, maximum, is_new=True)

    def fitted(self, column: Column, notices: list[str]) -> Column:
        """The column with the maximum that scores will be scaled to."""
        maximum = self.out_of or column.maximum
        if maximum == 0:
            raise TableError(
                f"the column {column.title!r} is worth no points",
                file=self.download.name if self.download else "",
                remedy="Give it points and download it again, or give --out-of.",
            )
        if maximum is None:
            maximum = self.max_score
            notices.append(
                f"The download gives no maximum for {column.title!r}. The grades are out of "
                f"{maximum:g}; give --out-of to scale them."
            )
        elif any(grade.max_score != maximum for grade in self.grades):
            notices.append(
                f"Scores are scaled from {self.max_score:g} points to {maximum:g}, the maximum "
                f"for {column.title!r}."
            )
        return replace(column, maximum=maximum)


def describe(student: Student) -> str:
    return f"{student.name} ({student.student_id})" if student.name else student.student_id


def common_keys(grades: list[Grade], kinds: list[str]) -> list[str]:
    """The kinds of identifier that every student has, or else the one that most have."""
    counts = {kind: sum(bool(grade.key(kind)) for grade in grades) for kind in kinds}
    complete = [kind for kind in kinds if counts[kind] == len(grades)]
    return complete or [max(kinds, key=counts.__getitem__)]


def keyed(grades: list[Grade], kinds: list[str], notices: list[str]) -> list[Grade]:
    """The grades of the students whom the system can find, by an identifier of one of `kinds`."""
    names = " or ".join(kind.replace("_", " ") for kind in kinds)
    notices.extend(
        LeftOut(f"{grade.who} is left out, having no {names}.")
        for grade in grades
        if not any(map(grade.key, kinds))
    )
    return [grade for grade in grades if any(map(grade.key, kinds))]


def read_points(text: str) -> float | None:
    """The first number in a maximum as a system writes it, in any locale.

    >>> read_points("10,00"), read_points("1,000.00"), read_points("up to 1,000 Score")
    (10.0, 1000.0, 1000.0)
    """
    match = _NUMBER.search(ungrouped(text))
    if not match:
        return None
    digits, exponent = match.groups("")
    *whole, last = re.split("[.,]", digits)
    is_grouped = len(last) == 3 and "." not in digits and not exponent
    return float("".join(whole) + ("." if whole and not is_grouped else "") + last + exponent)


def ungrouped(text: str) -> str:
    """Without the spaces or apostrophes that some locales put between thousands."""
    return _GROUP_GAP.sub("", text)


def encode(rows: Iterable[Sequence[str]], *, quote_all: bool = False) -> bytes:
    """A CSV with no live formula. A lone `-` is none, and is Moodle's sign for no date."""
    output = io.StringIO()
    writer = csv.writer(output, quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL)
    writer.writerows([cell if cell == "-" else as_text(cell) for cell in row] for row in rows)
    return output.getvalue().encode("utf-8-sig")
