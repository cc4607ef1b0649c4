"""Names in a download from Canvas."""

import re

from problemgen.exchange.downloads.sender import Sender

# Ids of three digits or more keep `hw_3_20481937_answers.csv` and dates from matching.
_ID = r"[1-9]\d{2,}"
_NOT_BLACKBOARD = r"(?!(?:[^_]+_)?attempt_\d{4}-)"
_FILE = rf"(?:{_ID}_{_NOT_BLACKBOARD}|(?=(?:text|link)\.html$))(?P<file>.+)"
_NAMED = re.compile(rf"(?P<name>[^_\sA-Z.]+)_(?P<late>LATE_)?(?P<user>{_ID})_{_FILE}")
_ANONYMOUS = re.compile(rf"(?P<late>LATE_)?anon_[A-Za-z0-9]+_{_FILE}")
_NOT_A_PERSON = re.compile(r"(hw|homework|assignment|answers?|sheet|lab|quiz|ps|pset|week|)\d*")


def identify(name: str) -> Sender | None:
    """Read `<name>[_LATE]_<user id>_<attachment id>_<file>`."""
    if match := _ANONYMOUS.fullmatch(name):
        return Sender("canvas", {}, late=bool(match["late"]), file_name=match["file"])
    match = _NAMED.fullmatch(name)
    if not match or _NOT_A_PERSON.fullmatch(match["name"]):
        return None
    return Sender(
        "canvas",
        {"canvas_id": match["user"]},
        name=match["name"],
        late=bool(match["late"]),
        file_name=match["file"],
    )
