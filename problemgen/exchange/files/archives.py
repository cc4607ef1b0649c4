"""The files inside ZIP archives. They are unpacked in memory only, and within limits."""

import io
import struct
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from problemgen.errors import TableError
from problemgen.exchange import downloads
from problemgen.exchange.files import limits
from problemgen.exchange.files.limits import Limits
from problemgen.exchange.files.zips import ZIP_FAULTS, can_unpack, document_kind, is_zip

_LITTER = (".ds_store", "thumbs.db", "desktop.ini", ".localized", ".gitkeep")
_UTF8_NAME = 0x800
_UNICODE_PATH_FIELD = 0x7075
_ASK_AGAIN = "Unpack it yourself, or get a new copy."


class Member(NamedTuple):
    """A file, or why it cannot be had. `name` continues the names of the archives around it.

    `date` is that of its entry in the outermost archive, as a number such as 20270203090000.
    """

    name: str
    content: bytes | TableError
    date: int = 0


@dataclass(slots=True)
class _Allowance:
    """What an archive may still unpack, together with the archives inside it."""

    size: int
    entries: int


def is_litter(path: str) -> bool:
    """Whether a system left this file behind, rather than a person."""
    name = path.rpartition("/")[2].lower()
    return (
        name in _LITTER
        or name.startswith(("~$", "._", ".~lock."))
        or "__MACOSX/" in path
        or (name.endswith((".txt", ".html")) and downloads.is_written_by_lms(path))
    )


def members(name: str, data: bytes, within: Limits | None = None) -> Iterator[Member]:
    """The file itself, or all the files in it if it is an archive, in order of name."""
    return _members(name, data, within, [])


def _members(
    name: str, data: bytes, within: Limits | None, around: list[_Allowance]
) -> Iterator[Member]:
    if not is_zip(data):
        yield Member(name, data)
        return
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        is_document = document_kind(archive)
    except ZIP_FAULTS:
        yield Member(name, TableError("it is damaged or incomplete", remedy="Get a new copy."))
        return
    if is_document:
        yield Member(name, data)
        return
    named = ((f"{name}/{_entry_name(entry)}", entry) for entry in archive.infolist())
    files = [(path, entry) for path, entry in named if not (path[-1] == "/" or is_litter(path))]
    grown = max(limits.FILE_BYTES, limits.ARCHIVE_GROWTH * len(data))
    if within and around and downloads.identify_entry(name.partition("/")[2]):
        within = limits.ONE_STUDENT
    most = (within or limits.largest()).archive_entries
    allowances = [*around, _Allowance(min(grown, limits.ARCHIVE_BYTES), most)]
    if refusal := _spend([entry for _, entry in files], allowances):
        yield Member(name, refusal)
        return
    for path, entry in sorted(files, key=lambda file: file[0]):
        content = _unpack(archive, entry)
        if isinstance(content, bytes):
            date = int("".join(f"{number:02}" for number in entry.date_time))
            for member in _members(path, content, within, allowances):
                yield member._replace(date=date)
        else:
            yield Member(path, content)


def _spend(entries: list[zipfile.ZipInfo], allowances: list[_Allowance]) -> TableError | None:
    if not entries:
        return TableError("the archive holds no files")
    if len(allowances) > limits.ARCHIVE_DEPTH:
        return limits.over_limit("archives inside one another", limits.ARCHIVE_DEPTH, "")
    # An entry that is too large is refused alone, and costs nothing.
    size = sum(entry.file_size for entry in entries if entry.file_size <= limits.FILE_BYTES)
    if len(entries) > (most := min(allowance.entries for allowance in allowances)):
        return limits.over_limit("files in an archive", most, "")
    if size > (room := min(allowance.size for allowance in allowances)):
        return limits.too_large(room, "", "when unpacked")
    for allowance in allowances:
        allowance.size -= size
        allowance.entries -= len(entries)
    return None


def _unpack(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes | TableError:
    if entry.file_size > limits.FILE_BYTES:
        return limits.too_large(limits.FILE_BYTES, "")
    if not can_unpack(entry):
        return TableError("it has a password or an unusual compression", remedy=_ASK_AGAIN)
    try:
        with archive.open(entry) as file:
            return file.read(entry.file_size + 1)
    except ZIP_FAULTS:
        return TableError("it is damaged inside its archive", remedy=_ASK_AGAIN)


def _entry_name(entry: zipfile.ZipInfo) -> str:
    name = entry.filename
    if not entry.flag_bits & _UTF8_NAME:
        # Many tools write UTF-8 without saying so.
        with suppress(UnicodeError):
            written = entry.orig_filename.encode("cp437")
            name = (_unicode_path(entry.extra, written) or written).decode()
    return unicodedata.normalize("NFC", name).replace("\\", "/")


def _unicode_path(extra: bytes, written: bytes) -> bytes:
    """The name in Info-ZIP's extra field, which holds while its checksum fits the written name."""
    current = struct.pack("<BI", 1, zlib.crc32(written))
    at = 0
    while at + 4 <= len(extra):
        kind, size = struct.unpack_from("<HH", extra, at)
        field = extra[at + 4 : at + 4 + size]
        if kind == _UNICODE_PATH_FIELD and field.startswith(current):
            return field.removeprefix(current)
        at += 4 + size
    return b""
