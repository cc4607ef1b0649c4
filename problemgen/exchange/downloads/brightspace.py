"""Names in a download from Brightspace."""

import re
from datetime import datetime

from problemgen.exchange.downloads.sender import Sender

_ENTRY = re.compile(
    r"(?P<user>\d+)-\d+ - (?P<name>.+?) - (?P<date>[^-]*?\b\d{4}),?\s+"
    r"(?P<hour>\d{1,2})[_h]?(?P<minute>\d\d)(?:\s*(?P<half>[AaPp])\.?[Mm]\.?)?(?: - (?P<file>.+))?"
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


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
        file_name=match["file"] or "",
    )


def is_index(name: str) -> bool:
    return name.lower() == "index.html"


def _time(match: re.Match[str]) -> datetime | None:
    """Only a date with an English month's name is read: in digits, its order is unknown."""
    hour = int(match["hour"])
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] in "Pp" else 0)
    try:
        (word,) = re.findall(r"[^\W\d]+", match["date"])
        day, year = map(int, re.findall(r"\d+", match["date"]))
        month = _MONTHS.index(word[:3].lower()) + 1
        return datetime(year, month, day, hour, int(match["minute"]))
    except ValueError:
        return None
