"""The parts of an xlsx file, checked against the limits before openpyxl sees them."""

import io
import re
import zipfile
from dataclasses import dataclass

from problemgen.exchange.files import limits
from problemgen.exchange.tables.workbooks.cells import Tally, events

_NO_CELLS = ("docProps/", "xl/chart", "xl/drawings/", "xl/pivot", "xl/theme/", "xl/externalLinks/")
_STYLES = "xl/styles.xml"
_STYLE_SETTINGS = 100_000
_CELLS_NAMESPACE = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_REWRITES = (
    # openpyxl finds no cells under any other namespace, such as those of Excel's "Strict" format.
    (rb"http://purl\.oclc\.org/ooxml/spreadsheetml/main", _CELLS_NAMESPACE),
    (
        rb"http://purl\.oclc\.org/ooxml/officeDocument/relationships",
        b"http://schemas.openxmlformats.org/officeDocument/2006/relationships",
    ),
    (rb"<worksheet>", b'<worksheet xmlns="%s">' % _CELLS_NAMESPACE),
    # 10 with a raised 3 must not read as 103, and openpyxl's streaming reader drops the style.
    (rb'(?s)val="superscript".{0,400}?rPr>\s*<(?:\w+:)?t\b[^>]{0,40}>', rb"\g<0>^"),
)


@dataclass(slots=True)
class Package:
    data: bytes = b""
    has_formulas: bool = False
    # Programs that cannot calculate store 0 for a formula, and ask Excel to do it on opening.
    uncalculated: bool = False


def vetted(archive: zipfile.ZipFile, tally: Tally) -> Package:
    """A copy with only the parts that cells depend on."""
    package, output = Package(), io.BytesIO()
    with zipfile.ZipFile(output, "w") as copy:
        for path in dict.fromkeys(archive.namelist()):
            if path.endswith((".xml", ".rels")) and not path.startswith(_NO_CELLS):
                _survey(archive, path, package, tally)
                part = archive.read(path)
                for pattern, replacement in _REWRITES:
                    part = re.sub(pattern, replacement, part)
                copy.writestr(path, part)
    package.data = output.getvalue()
    return package


def _survey(archive: zipfile.ZipFile, path: str, package: Package, tally: Tally) -> None:
    """Count what openpyxl is slow to read, and note what it does not report."""
    filled_rows, is_new_row, before = 0, False, tally.elements
    for kind, tag, attributes in events(archive, path, tally):
        if kind != "open":
            continue
        if tag == "row":
            is_new_row = True
        elif tag in ("v", "t") and is_new_row:
            filled_rows, is_new_row = filled_rows + 1, False
        elif tag == "f":
            package.has_formulas = True
        elif tag == "calcPr":
            package.uncalculated = attributes.get("fullCalcOnLoad") in ("1", "true")
        if filled_rows > tally.within.rows:
            raise limits.over_limit("rows", tally.within.rows, tally.name)
        if path == _STYLES and tally.elements - before > _STYLE_SETTINGS:
            raise limits.over_limit("style settings", _STYLE_SETTINGS, tally.name)
