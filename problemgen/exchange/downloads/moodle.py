"""Names in a download from Moodle."""

import re

from problemgen.exchange.downloads.sender import Sender

_ENTRY = re.compile(r"(?P<name>[^_]*)_(?P<number>\d+)_assignsubmission_[a-z]+(?:_.*)?")


def identify(name: str) -> Sender | None:
    """Read `<full name>_<participant>_assignsubmission_file`, a folder or a file's prefix."""
    match = _ENTRY.fullmatch(name)
    if not match:
        return None
    return Sender(
        "moodle",
        {"moodle_participant": match["number"]},
        name="" if match["name"] == "Participant" else match["name"],
    )
