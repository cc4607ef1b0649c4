"""Changing a few rows of a CSV that a person keeps, and leaving every other line as it is."""

import codecs
import csv
import io
from collections.abc import Mapping, Sequence

from problemgen.errors import TableError
from problemgen.exchange.files.decoding import decode
from problemgen.exchange.tables.rows import Row, Table
from problemgen.exchange.tables.table_file import as_text

_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
_SAVE_AGAIN = 'Save it as "CSV UTF-8".'


def with_rows(
    data: bytes, table: Table, old: Sequence[Row], new: Sequence[Mapping[str, str]]
) -> bytes:
    """`data`, which reads as `table`, with `new` rows in place of the `old` ones, or at the end.

    A new row has cells by their columns' keys. Its other cells are those of the first old row.
    """
    if not table.encoding:
        raise TableError("it is a workbook", file=table.name, remedy=_SAVE_AGAIN)
    text = decode(data, table.name).text.removeprefix("\ufeff")
    lines = io.StringIO(text, newline="").readlines()
    ending = lines[0][len(lines[0].rstrip("\r\n")) :] or "\r\n"
    if not lines[-1].endswith(("\r", "\n")):
        lines[-1] += ending
    added = [*{key: 0 for cells in new for key in cells if cells[key] and key not in table.keys}]
    if added:
        _add_columns(lines, table, added, ending)
    for row in reversed(old):
        reader = csv.reader(lines[row.line - 1 :], delimiter=table.delimiter, skipinitialspace=True)
        next(reader)
        del lines[row.line - 1 : row.line - 1 + reader.line_num]
    kept = dict(zip(table.keys, old[0].cells, strict=False)) if old else {}
    output = io.StringIO()
    csv.writer(output, delimiter=table.delimiter, lineterminator=ending).writerows(
        [as_text(cells.get(key, kept.get(key, ""))) for key in (*table.keys, *added)]
        for cells in new
    )
    lines.insert(old[0].line - 1 if old else len(lines), output.getvalue())
    return _encoded("".join(lines), data, table)


def _add_columns(lines: list[str], table: Table, keys: Sequence[str], ending: str) -> None:
    """A row that is wider than the header would spill into a new column."""
    end = table.rows[0].line - 1 if table.rows else len(lines)
    place = max(n for n in range(end) if table.header[-1] in lines[n])
    header = lines[place].rstrip(f"\r\n {table.delimiter}")
    if any(len(row.cells) > len(table.header) for row in table.rows):
        cause = f"it needs a column {keys[0]!r}, and a row has more cells than the header"
        raise TableError(cause, file=table.name, remedy="Add that column yourself.")
    lines[place] = table.delimiter.join([header, *keys]) + ending


def _encoded(text: str, was: bytes, table: Table) -> bytes:
    """A code page is kept, since it may be a wrong guess, which converting would make final."""
    if text.isascii() and was.isascii() and table.encoding == "utf-8":
        return text.encode()
    is_marked = was.startswith(_MARKS) or table.encoding == "utf-8"
    try:
        return ("\ufeff" * is_marked + text).encode(table.encoding)
    except UnicodeEncodeError as error:
        cause = f"its encoding has no {error.object[error.start]!r}"
        raise TableError(cause, file=table.name, remedy=_SAVE_AGAIN) from None
