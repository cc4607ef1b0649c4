"""OpenDocument spreadsheets, as LibreOffice saves them."""

import re
import zipfile
from collections.abc import Iterator

from problemgen.exchange.tables.rows import Row
from problemgen.exchange.tables.workbooks.cells import Event, Tally, Worksheet, events, number_text

_CELLS = ("table-cell", "covered-table-cell")
_WHITE_SPACE = {"s": " ", "tab": "\t", "line-break": "\n", "p": "\n"}
_NOT_CONTENT = ("annotation", "frame", "custom-shape")


def sheets(archive: zipfile.ZipFile, tally: Tally) -> Iterator[Worksheet]:
    hidden_styles, raised_styles, style = set(), set(), ""
    sheet, row, repeats, column = Worksheet(""), Row(1, []), 1, 0
    stream = events(archive, "content.xml", tally)
    for kind, tag, attributes in stream:
        if kind == "open":
            if tag == "style":
                style = attributes.get("name", "")
            elif tag == "table-properties" and attributes.get("display") == "false":
                hidden_styles.add(style)
            elif re.match("super|[1-9]", attributes.get("text-position", "")):
                raised_styles.add(style)
            elif tag == "table":
                hidden = attributes.get("style-name") in hidden_styles
                sheet, row = Worksheet(attributes.get("name", ""), hidden), Row(1, [])
            elif tag == "table-row":
                repeats, column = _count(attributes, "number-rows-repeated"), 0
            elif tag in _CELLS:
                text, is_number = _cell(attributes, _shown(stream, raised_styles))
                end = column + _count(attributes, "number-columns-repeated")
                for place in range(column, end) if text else ():
                    tally.put(row, place, text, is_number)
                column = end
        elif (kind, tag) == ("close", "table-row"):
            tally.keep(sheet, row, repeats)
            row = Row(row.line + repeats, [])
        elif (kind, tag) == ("close", "table"):
            yield sheet


def _count(attributes: dict[str, str], key: str) -> int:
    return max(1, int(attributes.get(key, 1)))


def _shown(stream: Iterator[Event], raised_styles: set[str]) -> str:
    """The text of the cell that has just opened, without its comments."""
    pieces, within = [], []
    for kind, value, attributes in stream:
        if kind == "open":
            within.append(value)
        elif kind == "close":
            if not within:
                break
            within.pop()
        if kind == "close" or not within or within[0] in _NOT_CONTENT:
            continue
        if kind == "text":
            pieces.append(value)
        elif value == "span" and attributes.get("style-name") in raised_styles:
            pieces.append("^")
        else:
            pieces.append(_WHITE_SPACE.get(value, ""))
    return "".join(pieces).strip()


def _cell(attributes: dict[str, str], shown: str) -> tuple[str, bool]:
    kind = attributes.get("value-type", "")
    if kind in ("float", "percentage", "currency") and "value" in attributes:
        if shown.startswith(("#", "Err:")) and shown.strip("#"):
            return shown, False
        digits = len(shown) if shown.isdigit() else 0
        percent = kind == "percentage" or shown.endswith("%")
        return number_text(attributes["value"], percent=percent, digits=digits), True
    if kind == "date":
        return attributes.get("date-value", shown).replace("T", " "), False
    if kind == "boolean":
        return attributes.get("boolean-value", shown).upper(), False
    if not shown and not kind and "formula" in attributes:
        return "=" + attributes["formula"].partition("=")[2], False
    return shown or attributes.get("string-value", ""), False
