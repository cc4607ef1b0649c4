"""One student's answers in a table, and the labels of their parts."""

import re
import unicodedata
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache

from problemgen.course.submissions import Typed
from problemgen.errors import TableError
from problemgen.exchange.tables.table_file import Row, Table
from problemgen.units import DecimalMark

PART_PREFIX = r"(?:(?:q|question|part|problem)[ .]*)?0*"
_PART = re.compile(PART_PREFIX + r"([0-9]{1,3})[ ._-]*\(? ?([a-z]{1,2}) ?[).:]*")
_DECIMAL_MARKS: dict[str, DecimalMark] = {"point": ".", ".": ".", "comma": ",", ",": ","}
_DATE = re.compile(r"\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d)?")


@dataclass(slots=True)
class Entry:
    """The identity is as typed, and the answers may include parts that no sheet has."""

    student_id: str
    sheet: str
    line: int
    answers: dict[str, Typed] = field(default_factory=dict)
    decimal_mark: DecimalMark | None = None
    stated_mark: DecimalMark | None = None
    # Parts whose number was split at a comma, and joined again.
    mended: tuple[str, ...] = ()
    # The rest comes from a form's export. `stamp` is the time as written.
    from_form: bool = False
    email: str = ""
    name: str = ""
    stamp: str = ""
    time: datetime | None = None
    # The stamp names its zone and the course has none, so `time` is unknown.
    needs_timezone: bool = False

    @property
    def unread_time(self) -> str:
        return "" if self.time or self.needs_timezone else self.stamp

    def state_decimal_mark(self, cell: str, row: Row, table: Table) -> None:
        """Take the mark from a cell of the column `decimal_mark`."""
        mark = _DECIMAL_MARKS.get(cell.casefold())
        if mark is None or self.stated_mark not in (None, mark):
            raise TableError(
                f"the decimal mark {cell[:20]!r} is unknown, or differs from the one above",
                file=table.name,
                place=f"line {row.line}",
                remedy="Write point or comma, the same in every row.",
            )
        self.decimal_mark = self.stated_mark = mark

    def add(self, part: str, typed: Typed) -> None:
        if typed.text[4:5] == "-" and _DATE.fullmatch(typed.text):
            typed = typed._replace(fault="the spreadsheet turned this answer into a date")
        earlier = self.answers.get(part)
        if earlier is None or not earlier.is_filled:
            self.answers[part] = typed
        elif typed.is_filled and (typed[:2] != earlier[:2] or typed.fault):
            both = " and ".join(repr(f"{t.text} {t.unit}".strip()[:40]) for t in (earlier, typed))
            self.answers[part] = earlier._replace(fault=f"the part is answered twice: {both}")


def is_part_label(text: str) -> bool:
    return _PART.fullmatch(text) is not None


@lru_cache(maxsize=1024)
def read_part_label(text: str) -> str:
    """The label as a sheet prints it, or the text itself if it is no label.

    >>> [read_part_label(text) for text in ("1A", "1(a)", "Q1a", "12 c", "1.a", "total")]
    ['1a', '1a', '1a', '12c', '1a', 'total']
    """
    match = _PART.fullmatch(unicodedata.normalize("NFKC", text).casefold())
    return match[1] + match[2] if match else text
