"""Rows of CSV and TSV text."""

import csv
import io
import re
from collections.abc import Iterator

from problemgen.errors import TableError
from problemgen.exchange.files import limits
from problemgen.exchange.tables.rows import Row

_DECLARATION = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)


def possible_delimiters(text: str) -> tuple[str, list[str]]:
    """The text with Excel's `sep=` line left empty, and the delimiters that are worth trying."""
    declared = []
    if match := _DECLARATION.match(text):
        text, declared = text[match.end() :], [match[1]]
    # A spreadsheet may save with another delimiter and leave the declaration behind.
    present = [mark for mark in dict.fromkeys([*declared, ",", ";", "\t", "|"]) if mark in text]
    return text, present if "," in present else [*present, ","]


def split_rows(text: str, delimiter: str, name: str) -> Iterator[Row]:
    """The rows that have content, with their cells stripped."""
    source = io.StringIO(text, newline="")
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True)
    long = len(text) > limits.CELL_CHARACTERS
    line = 1
    try:
        for cells in reader:
            if long and max(map(len, cells), default=0) > limits.CELL_CHARACTERS:
                raise csv.Error
            if any(cells := list(map(str.strip, cells))):
                yield Row(line, cells)
            line = reader.line_num + 1
            if line > 4 * limits.ROWS:
                raise limits.over_limit("rows", limits.ROWS, name)
    except csv.Error:
        raise limits.over_limit(
            "characters in a cell", limits.CELL_CHARACTERS, name, f"line {line}"
        ) from None


def count_lines(text: str) -> int:
    ends = text.count("\n") + text.count("\r") - text.count("\r\n")
    return ends + (not text.endswith(("\n", "\r")))


def check_quotes(text: str, delimiter: str, name: str) -> None:
    """Refuse a quotation mark that is never closed, since it swallows the rows after it."""
    source = io.StringIO(text, newline="")
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=True)
    while True:
        line = reader.line_num + 1
        try:
            next(reader)
        except StopIteration:
            return
        except csv.Error:
            if reader.line_num > line:
                raise TableError(
                    "a quotation mark opens a cell and is never closed",
                    file=name,
                    place=f"line {line}",
                    remedy="Remove it, or close it.",
                ) from None


def split_line(line: str, delimiter: str) -> list[str]:
    one_line = line.replace("\r", " ").replace("\n", " ")
    cells = next(csv.reader([one_line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]
