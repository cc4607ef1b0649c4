"""Excel's workbook format."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from problemgen.exchange.tables.rows import Row
from problemgen.exchange.tables.workbooks.cells import Tally, Worksheet, events, number_text

# Excel's numbered formats, each reduced to its kind. The high numbers are East Asian dates.
_BUILT_IN = {"9": "0%", "10": "0%"} | {
    str(n): "d" for n in (*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59))
}
_LITERALS = re.compile(r'"[^"]*"|\[[^]]*\]|[\\_*].|general', re.IGNORECASE)
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_LONGEST_FORMAT = 255


@dataclass(frozen=True, slots=True)
class _Book:
    strings: list[str]
    formats: list[str]
    epoch: datetime
    # Programs that cannot calculate store 0 for a formula, and ask Excel to do it on opening.
    uncalculated: bool


def sheets(archive: zipfile.ZipFile, name: str) -> Iterator[Worksheet]:
    tags = list(_opening_tags(archive, "xl/workbook.xml"))
    settings = {k: v for tag, a in tags if tag in ("workbookPr", "calcPr") for k, v in a.items()}
    links = [a for tag, a in _opening_tags(archive, "xl/_rels/workbook.xml.rels") if "Id" in a]
    paths = {
        a["Id"]: posixpath.normpath(posixpath.join("/xl", a["Target"])).lstrip("/") for a in links
    }
    by_type = {a["Type"].rpartition("/")[2]: paths[a["Id"]] for a in links}
    book = _Book(
        _strings(archive, by_type["sharedStrings"]) if "sharedStrings" in by_type else [],
        _formats(archive, by_type["styles"]) if "styles" in by_type else [],
        datetime(1904, 1, 1)
        if settings.get("date1904") in ("1", "true")
        else datetime(1899, 12, 30),
        settings.get("fullCalcOnLoad") in ("1", "true"),
    )
    tally = Tally(name)
    for path, entry in {paths[a["id"]]: a for tag, a in tags if tag == "sheet"}.items():
        sheet = Worksheet(entry.get("name", ""), entry.get("state", "visible") != "visible")
        _fill(sheet, archive, path, book, tally)
        yield sheet


def _opening_tags(archive: zipfile.ZipFile, path: str) -> Iterator[tuple[str, dict[str, str]]]:
    return ((tag, attributes) for kind, tag, attributes in events(archive, path) if kind == "open")


def _strings(archive: zipfile.ZipFile, path: str) -> list[str]:
    return [texts.get("t", "") for tag, _, texts in _items(archive, path, "si") if tag == "si"]


def _formats(archive: zipfile.ZipFile, path: str) -> list[str]:
    """Each cell style's format for positive numbers, without its literal text."""
    codes, formats, section = dict(_BUILT_IN), [], ""
    for tag, attributes in _opening_tags(archive, path):
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            code = _LITERALS.sub("", attributes["formatCode"][:_LONGEST_FORMAT])
            codes[attributes["numFmtId"]] = code.partition(";")[0].lower()
        elif (section, tag) == ("cellXfs", "xf"):
            formats.append(codes.get(attributes.get("numFmtId", ""), ""))
    return formats


def _items(
    archive: zipfile.ZipFile, path: str, item: str
) -> Iterator[tuple[str, dict[str, str], dict[str, str]]]:
    """The start of each row, and each `item` with its attributes and its text by child tag."""
    attributes: dict[str, str] = {}
    texts: dict[str, list[str]] = {}
    inside, phonetic, raised = "", False, False
    for kind, value, found in events(archive, path):
        if kind == "text":
            if inside and not phonetic:
                # 10 with a raised 3 must not read as 103.
                texts[inside].append(f"^{value}" if raised else value)
        elif value == "rPh":
            phonetic = kind == "open"
        elif kind == "close":
            inside = ""
            raised = raised and value != "r"
            if value == item:
                yield item, attributes, {tag: "".join(parts) for tag, parts in texts.items()}
        elif value == item:
            attributes, texts = found, {}
        elif value in ("v", "f", "t"):
            inside = value
            texts.setdefault(value, [])
        elif value == "vertAlign":
            raised = found.get("val") == "superscript"
        elif value == "row":
            yield value, found, {}


def _fill(sheet: Worksheet, archive: zipfile.ZipFile, path: str, book: _Book, tally: Tally) -> None:
    row, column = Row(0, []), -1
    for tag, attributes, texts in _items(archive, path, "c"):
        if tag == "row":
            tally.keep(sheet, row)
            row, column = Row(int(attributes.get("r", row.line + 1)), []), -1
            continue
        column = _column(attributes["r"]) if "r" in attributes else column + 1
        text, is_number = _cell(attributes, texts, book)
        if text:
            tally.put(row, column, _ESCAPE.sub(lambda m: chr(int(m[1], 16)), text), is_number)
    tally.keep(sheet, row)


def _column(reference: str) -> int:
    number = 0
    for letter in reference.rstrip("0123456789")[:4]:
        number = 26 * number + int(letter, 36) - 9
    return number - 1


def _cell(attributes: dict[str, str], texts: dict[str, str], book: _Book) -> tuple[str, bool]:
    kind, stored = attributes.get("t", "n"), texts.get("v", "")
    if "f" in texts:
        missing = not stored and not (kind == "str" and "v" in texts)
        if missing or (book.uncalculated and stored == "0"):
            return f"={texts['f']}", False
    if not stored:
        return texts.get("t", ""), False
    if kind == "s":
        return book.strings[int(stored)], False
    if kind == "b":
        return ("FALSE" if stored == "0" else "TRUE"), False
    if kind != "n":
        return (stored.replace("T", " ") if kind == "d" else stored), False
    style = int(attributes.get("s", 0))
    code = book.formats[style] if style < len(book.formats) else ""
    if re.search("[ymdhs]", code) and 0 <= float(stored) < 2e6:
        moment = book.epoch + timedelta(seconds=round(float(stored) * 86400))
        return str(moment).removesuffix(" 00:00:00"), False
    digits = len(code) if set(code) == {"0"} else 0
    return number_text(stored, percent="%" in code, digits=digits), True
