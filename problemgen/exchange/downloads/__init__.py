"""What the names in an LMS's bulk download say about who handed each file in."""

import unicodedata
from collections.abc import Collection

from problemgen.exchange.downloads import blackboard, brightspace, canvas, moodle
from problemgen.exchange.downloads.sender import Sender

__all__ = ["Sender", "identify_entry", "is_written_by_lms"]


def identify_entry(
    path: str, usernames: Collection[str] = (), canvas_ids: Collection[str] = ()
) -> Sender | None:
    """Who handed in the file at `path`, a path in a bulk download with forward slashes.

    The outermost name that an LMS made decides, since students choose the names inside it.
    Pass the class's `usernames` to tell Blackboard's `hw_j_doe` as j_doe's and not as doe's, and
    its `canvas_ids` to know those of Canvas's names that an ordinary file could have too.

    >>> identify_entry("downloads/quillfeathertobias_49902_771203_answers.csv").identifiers
    {'canvas_id': '49902'}
    """
    names = unicodedata.normalize("NFC", path).split("/")
    for depth, name in enumerate(names):
        # Canvas makes no folders, and its pattern is loose enough to fit `phys_101_2026_autumn`.
        is_file = depth == len(names) - 1 or name.lower().endswith(".zip")
        sender = (
            brightspace.identify(name)
            or moodle.identify(name)
            or (canvas.identify(name, canvas_ids) if is_file else None)
            or blackboard.identify(name, usernames)
        )
        if sender:
            return sender
    return None


def is_written_by_lms(path: str) -> bool:
    """Whether it is a Blackboard receipt or Brightspace's index."""
    folder, _, name = path.rpartition("/")
    has_the_name = blackboard.is_receipt(name) or brightspace.is_index(name)
    return has_the_name and identify_entry(f"{folder}/") is None
