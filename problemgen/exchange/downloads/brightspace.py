"""Names in a download from Brightspace."""

import re
from datetime import datetime

from problemgen.exchange.downloads.sender import Sender

_ENTRY = re.compile(
    r"(?P<folder>(?P<user>\d+)-\d+ - (?P<name>.+?) ?- (?P<date>[^-]*?\b\d{4}|\d{4}-\d\d-\d\d),?\s+"
    r"(?P<hour>\d{1,2})[_h.]?(?P<minute>\d\d)(?:\s*(?P<half>[AaPp])\.?\s?[Mm]\.?)?)"
    r"(?: ?- .+)?"
)
# How each month begins in English, French, Spanish, Portuguese, German and Dutch.
_MONTHS = (
    *("jan|ene", "f[eé][bv]", "m[aä]r|mrt", "a[pvb]r", "ma[yi]|mei", "jun|juin", "jul|juil"),
    *("aug|ao[uû]|ago", "se[pt]", "o[cku]t", "nov", "d[eé][cz]|dic"),
)


def identify(name: str) -> Sender | None:
    """Read `<user id>-<assignment id> - <name> - <date time>`, a folder or a file's prefix.

    The user id is an internal one that no roster holds.
    """
    match = _ENTRY.fullmatch(name)
    if not match:
        return None
    return Sender(
        "brightspace",
        {"brightspace_id": match["user"]},
        name=match["name"],
        time=_time(match),
        stamp=name[match.start("date") : match.end("folder")],
    )


def upload_folder(path: str) -> str:
    """The name that Brightspace gave the upload which `path` belongs to, if it did."""
    matches = map(_ENTRY.fullmatch, path.split("/"))
    return next((match["folder"] for match in matches if match), "")


def is_index(name: str) -> bool:
    return name.lower() == "index.html"


def _time(match: re.Match[str]) -> datetime | None:
    hour = int(match["hour"])
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] in "Pp" else 0)
    try:
        return datetime(*_date(match["date"]), hour, int(match["minute"]))
    except ValueError:
        return None


def _date(text: str) -> tuple[int, int, int]:
    """All in digits, a date is read only with its year first: otherwise its order is unknown."""
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        year, month, day = map(int, text.split("-"))
    else:
        day, year = map(int, re.findall(r"\d+", text))
        (month,) = (n for n, start in enumerate(_MONTHS, 1) if re.search(rf"(?i)\b({start})", text))
    return year, month, day
