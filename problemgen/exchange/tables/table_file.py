"""One reader for tables as people really save them, and one writer."""

import csv
import io
import re
import string
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

from problemgen.errors import TableError
from problemgen.exchange.files import limits
from problemgen.exchange.files.decoding import SAVE_AS_CSV, decode, foreign_cause, foreign_format
from problemgen.exchange.files.limits import Limits
from problemgen.exchange.files.zips import is_zip
from problemgen.exchange.tables.delimited import (
    check_quotes,
    count_lines,
    possible_delimiters,
    split_line,
    split_rows,
)
from problemgen.exchange.tables.rows import Row, Table, header_key

__all__ = [
    "HeaderError",
    "Row",
    "Table",
    "as_text",
    "having",
    "header_key",
    "read_table",
    "write_table",
]

IsHeader = Callable[[Sequence[str]], bool]

# Apostrophes count, so that text which already looks guarded reads back as it was.
_LIVE = re.compile(r"'*(?:[\t\r]|\s*[=+\-@])")
_NEGATIVE_NUMBER = re.compile(r"-(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_OPENING_APOSTROPHE = re.compile(r"'(?<!\w')")
_HARMLESS_STARTS = frozenset(["", *string.ascii_letters, *string.digits])
_ROWS_AT_ONCE = 500
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


class HeaderError(TableError):
    """A table without the expected header, for which the caller may know a better remedy."""


def read_table(
    data: bytes,
    name: str,
    *,
    is_header: IsHeader,
    encoding: str | None = None,
    within: Limits | None = None,
) -> Table:
    """The table in a CSV, TSV, xlsx or ods file, which is known by its content.

    `is_header` is given the `header_key` of each cell in a row. It finds the header below any
    title, the delimiter and the sheet. `encoding` applies only where the file is not Unicode.

    >>> data = b"Marks\\n\\nStudent_ID;Score\\n007;9,5"
    >>> table = read_table(data, "marks.csv", is_header=having("score"))
    >>> table.column("student id"), table.rows[0].line, table.rows[0].cells
    (0, 4, ['007', '9,5'])
    """
    within = within or limits.largest()
    if len(data) > limits.FILE_BYTES:
        raise limits.too_large(limits.FILE_BYTES, name)
    if is_zip(data):
        return _read_workbook(data, name, is_header, within)
    if foreign_format(data):
        raise TableError(foreign_cause(data), file=name, remedy=SAVE_AS_CSV)
    if len(data) > within.text_bytes:
        raise limits.too_large(within.text_bytes, name)
    text, used, warning = decode(data, name, encoding)
    table = _read_text(text, name, is_header, used, within)
    if table is None:
        raise _no_header(name, text[:10_000].strip().splitlines())
    if warning:
        table.warnings.append(warning)
    return table


def having(*wanted: str) -> IsHeader:
    """A header that has all of these keys."""
    return frozenset(wanted).issubset


def write_table(header: Sequence[str], rows: Iterable[Sequence[str | float | int | None]]) -> bytes:
    """A CSV that Excel opens properly, and in which no text is a live formula."""
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(map(as_text, header))
    remaining = iter(rows)
    # Cells repeat, so each that is new to a run of rows is looked at once.
    while run := list(islice(remaining, _ROWS_AT_ONCE)):
        guarded: dict[object, object] = {
            cell: text
            for cell in set(chain.from_iterable(run))
            if isinstance(cell, str) and cell[:1] not in _HARMLESS_STARTS
            if (text := as_text(cell)) != cell
        }
        writer.writerows([map(guarded.get, row, row) for row in run] if guarded else run)
    return output.getvalue().encode("utf-8-sig", errors="replace")


def as_text(cell: str) -> str:
    """The cell, behind an apostrophe if a spreadsheet would run it as a formula.

    >>> as_text("=1+1"), as_text("-73 kPa"), as_text("-7.3e1")
    ("'=1+1", "'-73 kPa", '-7.3e1')
    """
    if cell[-1:].isspace() and _LIVE.match(cell):
        cell = cell.rstrip()
    return f"'{cell}" if _LIVE.match(cell) and not _NEGATIVE_NUMBER.fullmatch(cell) else cell


def _unguarded(cell: str) -> str:
    if cell.startswith("'") and _LIVE.match(cell):
        return cell[1:].strip()
    if cell.startswith('="') and (match := _TEXT_FORMULA.fullmatch(cell)):
        return match[1].strip()
    return cell


def _read_text(
    text: str, name: str, is_header: IsHeader, encoding: str, within: Limits
) -> Table | None:
    text, delimiters = possible_delimiters(text)
    found, refusal = [], None
    for delimiter in delimiters:
        rows = split_rows(text, delimiter, name)
        try:
            if header := _find_header(rows, is_header):
                found.append((header, rows, delimiter))
                if len(header.cells) > 1 and _holds_none(header, delimiters):
                    break
        except TableError as error:
            refusal = refusal or error
    if not found:
        if refusal:
            raise refusal
        return _read_packed(split_rows(text, "\t", name), name, is_header, within, encoding, text)
    header, rows, delimiter = max(found, key=lambda option: sum(map(bool, option[0].cells)))
    table = Table(name, *_names(header, name), [], delimiter, encoding, width=len(header.cells))
    _fill(table, rows, within, guarded='="' in text or bool(_OPENING_APOSTROPHE.search(text)))
    if '"' in text and count_lines(text) > header.line + len(table.rows):
        check_quotes(text, delimiter, name)
    return table


def _holds_none(header: Row, delimiters: list[str]) -> bool:
    line = "".join(header.cells)
    return not any(delimiter in line for delimiter in delimiters)


def _read_packed(
    rows: Iterator[Row],
    name: str,
    is_header: IsHeader,
    within: Limits,
    encoding: str = "",
    source: str = "",
) -> Table | None:
    """A CSV that a spreadsheet opened into one column, and saved like that."""
    start = list(islice(rows, limits.HEADER_ROWS))
    for delimiter in ",;":
        unpacked = (_unpacked(row, delimiter) for row in start)
        if header := _find_header(unpacked, is_header):
            check_quotes(source, "\t", name)
            table = Table(
                name, *_names(header, name), [], delimiter, encoding, width=len(header.cells)
            )
            _fill(table, unpacked, within)
            _fill(table, (_unpacked(row, delimiter) for row in rows), within)
            return table
    return None


def _unpacked(row: Row, delimiter: str) -> Row:
    first, *rest = row.cells
    return Row(row.line, [*(split_line(first, delimiter) or [""]), *rest])


def _read_workbook(data: bytes, name: str, is_header: IsHeader, within: Limits) -> Table:
    from problemgen.exchange.tables.workbooks import read_sheets

    sheets = read_sheets(data, name, within)
    found = []
    for sheet in sheets:
        tidy = (replace(row, cells=[cell.strip() for cell in row.cells]) for row in sheet.rows)
        content = [row for row in tidy if any(row.cells)]
        rows = iter(content)
        if header := _find_header(rows, is_header):
            table = Table(name, *_names(header, name), [])
            _fill(table, rows, within)
            found.append((sheet, table))
        elif packed := _read_packed(iter(content), name, is_header, within):
            found.append((sheet, packed))
    if not found:
        raise _no_header(name, [", ".join(s.rows[0].cells) for s in sheets if s.rows])
    (sheet, table), *others = sorted(found, key=lambda pair: not pair[1].rows)
    table.warnings.extend(
        f"Sheet {sheet.title!r} was read, and sheet {other.title!r}, which has such a table too, "
        "was not. If that is wrong, keep only the right sheet."
        for other, rival in others
        if rival.rows and [r.cells for r in rival.rows] != [r.cells for r in table.rows]
    )
    return table


def _find_header(rows: Iterator[Row], is_header: IsHeader) -> Row | None:
    for row in islice(rows, limits.HEADER_ROWS):
        if is_header([header_key(_unguarded(cell)) for cell in row.cells[: limits.COLUMNS]]):
            return row
    return None


def _names(header: Row, name: str) -> tuple[list[str], list[str]]:
    cells = [_unguarded(cell) for cell in header.cells]
    while cells and not cells[-1]:
        cells.pop()
    if len(cells) > limits.COLUMNS:
        raise limits.over_limit("columns", limits.COLUMNS, name, f"line {header.line}")
    return cells, [header_key(cell) for cell in cells]


def _fill(table: Table, rows: Iterable[Row], within: Limits, *, guarded: bool = True) -> None:
    width, kept = len(table.header), table.rows
    most = min(within.rows, within.cells // max(width, 1))
    for row in islice(rows, most + 1):
        row.width = len(row.cells)
        if row.width != width or not row.cells[-1]:
            _fit(row, table)
        if guarded:
            row.cells = list(map(_unguarded, row.cells))
        kept.append(row)
    if len(kept) > most:
        what, limit = ("rows", most) if most == within.rows else ("cells", within.cells)
        raise limits.over_limit(what, limit, table.name)


def _fit(row: Row, table: Table) -> None:
    """Make the row as long as the header, but lose no content."""
    width, cells = len(table.header), row.cells
    # A spreadsheet that kept a whole line in one cell quotes it when it saves.
    if width > 2 and table.delimiter and not any(cells[1:]):
        inner = split_line(cells[0], table.delimiter)
        if len(inner) >= width:
            row.cells, row.width, cells = inner, len(inner), inner
    while len(cells) > width and not cells[-1]:
        cells.pop()
    if len(cells) > limits.COLUMNS:
        raise limits.over_limit("columns", limits.COLUMNS, table.name, f"line {row.line}")
    cells.extend([""] * (width - len(cells)))


def _no_header(name: str, lines: Sequence[str]) -> TableError:
    if not lines:
        return TableError("the file is empty", file=name, remedy="Check that it was saved.")
    return HeaderError(
        f"no row has the expected column names; the file begins {lines[0][:80]!r}",
        file=name,
        remedy="Check that it is the right file, and that its header row is still there.",
    )
