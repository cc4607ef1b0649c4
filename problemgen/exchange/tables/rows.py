"""A table and its rows."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from problemgen.errors import TableError, suggest

_SEPARATORS = re.compile(r"[\s_\-]+")


@dataclass(slots=True)
class Row:
    """`cells` is as long as the header, or longer where the row has content beyond it."""

    line: int
    cells: list[str]
    # The columns that hold a spreadsheet's number, which is written with a decimal point.
    numbers: frozenset[int] = frozenset()
    # How many cells the line had, empty ones included.
    width: int = 0

    def is_number(self, column: int) -> bool:
        return column in self.numbers


@dataclass(frozen=True, slots=True)
class Table:
    """`delimiter` and `encoding` are empty for a workbook."""

    name: str
    header: Sequence[str]
    keys: Sequence[str]
    rows: list[Row]
    delimiter: str = ""
    encoding: str = ""
    warnings: list[str] = field(default_factory=list)
    # How many cells the header's line had. A wider row may have been split at a comma.
    width: int = 0

    def column(self, *keys: str) -> int | None:
        """The place of the first of `keys` that the header has, however it is spelled."""
        for key in map(header_key, keys):
            if key in self.keys:
                return self.keys.index(key)
        return None

    def named_column(self, header: str) -> int:
        """The place of a column that the user named."""
        place = self.column(header)
        if place is None:
            remedy = suggest(header, self.header)
            raise TableError(f"there is no column {header!r}", file=self.name, remedy=remedy)
        return place

    def is_too_wide(self, row: Row) -> bool:
        return len(row.cells) > len(self.header) or row.width > self.width


@lru_cache(maxsize=1024)
def header_key(text: str) -> str:
    """A header with its case, stray spaces, underscores and hyphens folded away.

    >>> header_key(" Student_ID "), header_key("E-mail")
    ('student id', 'e mail')
    """
    return _SEPARATORS.sub(" ", unicodedata.normalize("NFKC", text).casefold()).strip()
