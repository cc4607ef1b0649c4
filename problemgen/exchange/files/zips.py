"""ZIP archives, and telling them from the documents that are stored as ZIPs."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterable

# All that `zipfile` raises for a damaged, encrypted or unsupported archive.
ZIP_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
    OverflowError,
)


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    """An archive that is the same on every run."""
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, data in files:
            archive.writestr(zipfile.ZipInfo(name), data)
    return output.getvalue()


def can_unpack(entry: zipfile.ZipInfo) -> bool:
    """Only these methods unpack in bounded steps, and they are what ordinary tools write."""
    encrypted = entry.flag_bits & 1
    return not encrypted and entry.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


def document_kind(archive: zipfile.ZipFile) -> str:
    """`xlsx`, `ods`, a phrase for another document, or nothing for an archive of files."""
    names = set(archive.namelist())
    if "xl/workbook.xml" in names:
        return "xlsx"
    if "content.xml" in names and "mimetype" in names and can_unpack(archive.getinfo("mimetype")):
        with archive.open("mimetype") as file:
            return "ods" if b"spreadsheet" in file.read(100) else "an office document"
    if "[Content_Types].xml" in names:
        return "an office document"
    if "Index/Document.iwa" in names or "Index.zip" in names:
        return "an Apple Numbers or Pages document"
    return ""
