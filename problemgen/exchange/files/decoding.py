"""From a file's bytes to its text."""

import codecs
import re
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from problemgen.errors import TableError

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# What Excel's plain "CSV" is saved in around the world. The first that fits wins a tie.
CODE_PAGES = (
    *("cp1252", "cp1250", "mac_roman", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256"),
    *("cp1257", "cp874", "cp932", "gb18030", "cp949", "cp950"),
)
_TWO_BYTE = ("gb18030", "cp949", "cp950")
_SIGNATURES = (
    (b"%PDF", "a PDF"),
    (b"\xff\xd8\xff", "a picture"),
    (b"\x89PNG", "a picture"),
    (b"GIF8", "a picture"),
    (b"II*\0", "a picture"),
    (b"MM\0*", "a picture"),
    (b"\xd0\xcf\x11\xe0", "an Office 97-2003 or password-protected document"),
    (b"{\\rtf", "a rich-text document"),
    (b"Rar!", "a RAR archive"),
    (b"7z\xbc\xaf", "a 7z archive"),
    (b"\x1f\x8b", "a gzip archive"),
)
_PHOTO_BRANDS = (b"ftyphei", b"ftypmif", b"ftypavi")
_SAMPLE_BYTES = 20_000
_OTHER_READINGS = 4
_NOT_HANGUL = re.compile("[^\x00-\x7f가-힣]")
_NOT_LATIN = "[^\x00-\x7f\xa0À-ÖØ-öø-ž’–]"
_MISFIT = re.compile(f"[A-Za-z]{_NOT_LATIN}|{_NOT_LATIN}[A-Za-z]")

SAVE_AS_CSV = 'Save the table as "CSV UTF-8" or as xlsx.'


class Decoded(NamedTuple):
    text: str
    encoding: str
    warning: str = ""


def foreign_format(data: bytes) -> str:
    """What the file is, where it is plainly no table.

    >>> foreign_format(b"%PDF-1.7"), foreign_format(b"a,b")
    ('a PDF', '')
    """
    if data[4:11] in _PHOTO_BRANDS or data[8:12] == b"WEBP":
        return "a picture"
    return next((kind for start, kind in _SIGNATURES if data.startswith(start)), "")


def check_encoding(encoding: str | None) -> None:
    try:
        b"a".decode(encoding or "utf-8", errors="ignore")
    except (LookupError, ValueError):
        raise TableError(
            f"{encoding!r} is not a known text encoding",
            remedy="Give one such as cp1252, cp1250, cp1251, mac_roman, shift_jis or gb18030.",
        ) from None


def decode(data: bytes, name: str, encoding: str | None = None) -> Decoded:
    """`encoding` is for files that are not Unicode, so one value serves a mixed batch."""
    if evident := _evident_encoding(data):
        return Decoded(_strictly(data, evident, name), evident)
    if b"\0" in data:
        raise TableError(foreign_cause(data), file=name, remedy=SAVE_AS_CSV)
    with suppress(UnicodeDecodeError):
        return Decoded(_tidy(data.decode()), "utf-8")
    if not encoding and not _is_damaged_utf8(data):
        return _guess(data, name)
    check_encoding(encoding)
    return Decoded(_strictly(data, encoding or "utf-8", name), encoding or "utf-8")


def foreign_cause(data: bytes) -> str:
    return f"it is {foreign_format(data) or 'a binary file'}, which cannot be read as a table"


def _evident_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    if b"\0" in start:
        even, odd = start[::2].count(0), start[1::2].count(0)
        if max(even, odd) > len(start) / 8 and min(even, odd) < max(even, odd) / 8:
            return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _is_damaged_utf8(data: bytes) -> bool:
    """Read in a code page because of one stray byte, every accented name would be garbled."""
    text = data[:_SAMPLE_BYTES].decode(errors="replace")
    damaged = text.count("\ufffd")
    return sum(not character.isascii() for character in text) - damaged > 3 * max(damaged, 1)


def _strictly(data: bytes, encoding: str, name: str) -> str:
    try:
        return _tidy(data.decode(encoding))
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, errors="replace").count("\n") + 1
        raise TableError(
            f"the text is not valid {encoding}", file=name, place=f"line {line}", remedy=SAVE_AS_CSV
        ) from None


def _tidy(text: str) -> str:
    text = text.replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a\0")
    if not text.startswith("ï»¿"):
        return text
    # A UTF-8 file that was opened as Windows-1252 and saved again.
    try:
        return text[3:].encode("cp1252").decode()
    except UnicodeError:
        return text[3:]


def _guess(data: bytes, name: str) -> Decoded:
    lines = [line for line in data.splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:200])[:_SAMPLE_BYTES]
    likely = sorted(_likely_code_pages(sample), key=lambda page: _is_false_korean(sample, page))
    for encoding in likely:
        with suppress(UnicodeDecodeError):
            return Decoded(_tidy(data.decode(encoding)), encoding, _doubt(lines, encoding, likely))
    raise TableError("its text encoding is unknown", file=name, remedy=SAVE_AS_CSV)


def _is_false_korean(sample: bytes, encoding: str) -> bool:
    """Chinese read as Korean is a mix of Hangul and Chinese characters, which no roster is."""
    return encoding == "cp949" and bool(_NOT_HANGUL.search(sample.decode(encoding, "ignore")))


def _doubt(lines: list[bytes], chosen: str, likely: list[str]) -> str:
    """The guess, and what the next likeliest code pages that could be right make of its words."""
    readings: dict[str, str] = {}
    for encoding in (chosen, *likely):
        with suppress(UnicodeDecodeError):
            cells = re.split(r'[,;\t"\n]', b"\n".join(lines[:3]).decode(encoding))
            foreign = [repr(cell.strip()[:40]) for cell in cells if not cell.isascii()]
            readings.setdefault(", ".join(foreign[:3]), encoding)
    if not _is_garbled(next(iter(readings))):
        readings = {words: page for words, page in readings.items() if not _is_garbled(words)}
    guess, *others = (f"{encoding}, which gives {words}" for words, encoding in readings.items())
    choices = f" Others: {'; '.join(others[:_OTHER_READINGS])}." if others else ""
    return (
        f"The file is not Unicode, so its encoding is a guess: {guess}. If that is wrong, save it "
        f'as "CSV UTF-8" or give --encoding.{choices}'
    )


def _is_garbled(words: str) -> bool:
    """Whether a Latin letter stands beside something that no name has there.

    >>> [_is_garbled(name) for name in ("Zoë O’Dvořák", "Иван", "Ex‰mple", "JosÈ", "Josй")]
    [False, False, True, True, True]
    """
    return bool(_MISFIT.search(words)) or any(
        before.islower() and letter.isupper() and not letter.isascii()
        for before, letter in pairwise(words)
    )


def _likely_code_pages(sample: bytes) -> list[str]:
    """Statistics mislead on a few accents, so they are used only for whole foreign words."""
    if not re.search(rb"[\x80-\xff]{3}", sample):
        # On a Mac, é and its kin are bytes that Windows uses for rare signs and capitals.
        if re.search(rb"[a-z][\x87-\x89\x8d-\x90]", sample):
            return ["mac_roman"]
        return list(CODE_PAGES)
    from charset_normalizer import from_bytes

    matches = from_bytes(sample, cp_isolation=list(CODE_PAGES), preemptive_behaviour=False)
    found = [match.encoding for match in matches]
    # These three share most of their byte pairs, so each is the others' nearest rival.
    rivals = [*_TWO_BYTE] if found and found[0] in _TWO_BYTE else []
    return [*found[:1], *rivals, *found, *CODE_PAGES]
