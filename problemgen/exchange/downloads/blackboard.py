"""Names in a download from Blackboard."""

import re
from collections.abc import Collection
from datetime import datetime

from problemgen.exchange.downloads.sender import Sender

_ENTRY = re.compile(
    r"(?P<prefix>.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:_.+|(?P<receipt>\.txt))"
)


def identify(name: str, usernames: Collection[str]) -> Sender | None:
    """Read `<title>_<username>_attempt_<time>_<file>`. Title and username may both hold `_`."""
    match = _ENTRY.fullmatch(name)
    if not match or "_" not in match["prefix"]:
        return None
    pieces = match["prefix"].split("_")
    endings = ["_".join(pieces[start:]) for start in range(1, len(pieces))]
    known = (end for end in endings if end in usernames or end.casefold() in usernames)
    try:
        time = datetime.strptime(match["time"], "%Y-%m-%d-%H-%M-%S")
    except ValueError:
        time = None
    username = next(known, pieces[-1])
    return Sender("blackboard", {"username": username}, time=time, stamp=match["time"])


def is_receipt(name: str) -> bool:
    match = _ENTRY.fullmatch(name)
    return bool(match and match["receipt"])
