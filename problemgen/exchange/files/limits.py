"""Limits on input, far above real use. docs/instructors/file-formats.md lists them."""

from typing import NamedTuple

from problemgen.errors import TableError

MEGABYTE = 1_000_000

FILE_BYTES = 100 * MEGABYTE
CELL_CHARACTERS = 100_000
ROWS = 500_000
COLUMNS = 2_000
CELLS = 10_000_000
# A header is looked for in this many rows with content.
HEADER_ROWS = 50
WORKBOOK_UNPACKED_BYTES = 50 * MEGABYTE

ARCHIVE_BYTES = 2_000 * MEGABYTE
ARCHIVE_ENTRIES = 100_000
ARCHIVE_DEPTH = 3
# An archive may unpack to this many times its size, or to FILE_BYTES if that is more.
ARCHIVE_GROWTH = 100


class Limits(NamedTuple):
    """The limits that depend on whose work a file holds."""

    rows: int
    cells: int
    text_bytes: int
    archive_entries: int


ONE_STUDENT = Limits(rows=2_000, cells=20_000, text_bytes=4 * MEGABYTE, archive_entries=500)


def largest() -> Limits:
    """For the instructor's own files, such as a roster."""
    return Limits(ROWS, CELLS, FILE_BYTES, ARCHIVE_ENTRIES)


def for_class(students: int, parts: int) -> Limits:
    """Room for everyone to answer every part three times, and to hand in twenty files.

    >>> for_class(students=100, parts=20)
    Limits(rows=8000, cells=80000, text_bytes=16000000, archive_entries=2500)
    """
    rows = ONE_STUDENT.rows + 3 * students * max(parts, 10)
    sized = rows, 10 * rows, 2_000 * rows, ONE_STUDENT.archive_entries + 20 * students
    return Limits(*map(min, sized, largest()))


def over_limit(what: str, limit: int, name: str, place: str = "") -> TableError:
    """The refusal of a file that has more than `limit` of `what`."""
    return _refusal(f"{limit:,} {what}", name, place)


def too_large(limit: int, name: str, how: str = "") -> TableError:
    """The refusal of a file of more than `limit` bytes, measured as `how` says."""
    return _refusal(f"{limit // MEGABYTE:,} MB {how}".rstrip(), name, "")


def _refusal(amount: str, name: str, place: str) -> TableError:
    return TableError(
        f"it has more than the limit of {amount}",
        file=name,
        place=place,
        remedy="Check that it is the right file, and remove what is not needed or split it.",
    )
