"""What the xlsx and ods readers share: bounded XML parsing, and cells as text."""

import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal
from xml.parsers import expat

from problemgen.exchange.files import limits
from problemgen.exchange.files.zips import can_unpack
from problemgen.exchange.tables.rows import Row

# An opening tag with its attributes, a closing tag, or text. Names have no namespace prefix.
Event = tuple[Literal["open", "close", "text"], str, dict[str, str]]

_CHUNK_BYTES = 1 << 16
_DEEPEST = 200
# What a workbook may hold besides its cells: styles and settings, and empty places.
_SPARE_ELEMENTS = 50_000
_SPARE_PLACES = 1_100_000


@dataclass(slots=True)
class Worksheet:
    title: str
    hidden: bool = False
    rows: list[Row] = field(default_factory=list)


@dataclass(slots=True)
class Tally:
    """Builds rows while counting a workbook against the limits, before memory is spent."""

    name: str
    within: limits.Limits
    rows: int = 0
    cells: int = 0
    characters: int = 0
    elements: int = 0
    places: int = 0

    def count_element(self) -> None:
        """A cell takes up to four XML elements, with its shared text."""
        self.elements += 1
        if self.elements > _SPARE_ELEMENTS + 4 * self.within.cells:
            raise limits.over_limit("cells", self.within.cells, self.name)

    def visit(self, places: int) -> None:
        """Empty rows and cells cost time too."""
        self.places += places
        if self.places > _SPARE_PLACES + self.within.cells:
            raise limits.over_limit("cells", self.within.cells, self.name)

    def put(self, row: Row, column: int, text: str, is_number: bool) -> None:
        if column >= limits.COLUMNS:
            raise limits.over_limit("columns", limits.COLUMNS, self.name, f"row {row.line}")
        if len(text) > limits.CELL_CHARACTERS:
            raise limits.over_limit(
                "characters in a cell", limits.CELL_CHARACTERS, self.name, f"row {row.line}"
            )
        row.cells.extend([""] * (column + 1 - len(row.cells)))
        row.cells[column] = text
        if is_number:
            row.numbers |= {column}

    def keep(self, sheet: Worksheet, row: Row, times: int = 1) -> None:
        if not row.cells:
            return
        self.rows += times
        self.cells += times * len(row.cells)
        self.characters += times * sum(map(len, row.cells))
        if self.rows > self.within.rows:
            raise limits.over_limit("rows", self.within.rows, self.name)
        if self.cells > self.within.cells:
            raise limits.over_limit("cells", self.within.cells, self.name)
        if self.characters > self.within.text_bytes:
            raise limits.too_large(self.within.text_bytes, self.name, "of text")
        sheet.rows.extend(Row(row.line + n, row.cells[:], row.numbers) for n in range(times))


def events(archive: zipfile.ZipFile, path: str, tally: Tally) -> Iterator[Event]:
    found: list[Event] = []
    depth = 0

    def opened(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        tally.count_element()
        if (depth := depth + 1) > _DEEPEST:
            raise ValueError("nested too deeply")
        # Where two prefixes share a name, the first is the standard's and the second an extension.
        local = {key.rpartition(":")[2]: value for key, value in reversed(attributes.items())}
        if attributes.get("calcext:value-type") == "error":
            local["value-type"] = "error"
        found.append(("open", tag.rpartition(":")[2], local))

    def closed(tag: str) -> None:
        nonlocal depth
        depth -= 1
        found.append(("close", tag.rpartition(":")[2], {}))

    def refuse_entities(*_: object) -> None:
        raise ValueError("a workbook declares no document type")

    entry = archive.getinfo(path)
    if not can_unpack(entry) or entry.file_size > limits.WORKBOOK_UNPACKED_BYTES:
        raise ValueError("no spreadsheet program writes such a part")
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = opened
    parser.EndElementHandler = closed
    parser.CharacterDataHandler = lambda text: found.append(("text", text, {}))
    parser.StartDoctypeDeclHandler = refuse_entities
    with archive.open(path) as file:
        while chunk := file.read(_CHUNK_BYTES):
            parser.Parse(chunk, False)
            yield from found
            found.clear()
    parser.Parse(b"", True)
    yield from found


def number_text(stored: str, *, percent: bool = False, digits: int = 0) -> str:
    """A stored number at a spreadsheet's full precision, whatever rounding it is shown with.

    >>> number_text("0.45900000000000002"), number_text("0.255", percent=True)
    ('0.459', '25.5%')
    >>> number_text("73105", digits=8)
    '00073105'
    """
    if percent:
        return f"{float(Decimal(stored) * 100):.15g}%"
    value = float(stored)
    if value.is_integer() and 0 <= value < 1e16:
        return str(int(value)).zfill(digits)
    return f"{value:.15g}"
