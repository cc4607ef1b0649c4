"""Cells of xlsx and ods workbooks, as the text that their author meant.

An error cell or an uncalculated formula is not a blank, and 73105 shown as 00073105 is an id.
"""

import io
import zipfile
from collections.abc import Iterable
from xml.parsers.expat import ExpatError

from problemgen.errors import TableError
from problemgen.exchange.files import limits
from problemgen.exchange.files.decoding import SAVE_AS_CSV
from problemgen.exchange.files.zips import ZIP_FAULTS, document_kind
from problemgen.exchange.tables.workbooks import ods, xlsx
from problemgen.exchange.tables.workbooks.cells import Tally, Worksheet

_PICTURES = (".png", ".jpg", ".jpeg")
# openpyxl reports a part that it does not expect as a TypeError or an AttributeError.
_DAMAGE = (
    *ZIP_FAULTS,
    ExpatError,
    SyntaxError,
    LookupError,
    ArithmeticError,
    TypeError,
    AttributeError,
)


def read_sheets(data: bytes, name: str, within: limits.Limits) -> list[Worksheet]:
    """Every sheet of a workbook, the hidden ones last."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return sorted(_sheets(archive, name, within), key=lambda sheet: sheet.hidden)
    except _DAMAGE:
        raise TableError(
            "the workbook or archive is damaged or incomplete",
            file=name,
            remedy="Open it, save it again and use the new copy.",
        ) from None


def _sheets(archive: zipfile.ZipFile, name: str, within: limits.Limits) -> Iterable[Worksheet]:
    kind = document_kind(archive)
    if kind not in ("xlsx", "ods"):
        raise TableError(
            f"it is {kind or 'a ZIP archive'}, which cannot be read as a table",
            file=name,
            remedy=SAVE_AS_CSV,
        )
    parts = (entry for entry in archive.infolist() if not entry.filename.endswith(_PICTURES))
    if sum(entry.file_size for entry in parts) > limits.WORKBOOK_UNPACKED_BYTES:
        raise limits.too_large(limits.WORKBOOK_UNPACKED_BYTES, name, "when unpacked")
    read = xlsx.sheets if kind == "xlsx" else ods.sheets
    return read(archive, Tally(name, within))
