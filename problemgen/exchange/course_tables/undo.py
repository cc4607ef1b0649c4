"""undo.json: what the files held before each of the last changes."""

import json
from base64 import b64decode, b64encode
from collections.abc import Mapping, Sequence
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from problemgen.course.folder import CourseFolder
from problemgen.course.format_versions import refuse_newer
from problemgen.errors import FolderError
from problemgen.exchange.files.whole_file import content_of

FORMAT_VERSION = 1
_MOST_KEPT = 30


class Made(NamedTuple):
    """A change that was made. `before` has None for a file that did not exist.

    `after` has a digest of each file that must be as the change left it, if it is to be undone.
    """

    id: str
    time: datetime
    summary: str
    before: Mapping[Path, bytes | None]
    after: Mapping[Path, str]

    def changed_since(self) -> list[Path]:
        return [path for path, was in self.after.items() if content_digest(content_of(path)) != was]


def content_digest(data: bytes) -> str:
    return sha256(data).hexdigest()


def read_history(folder: CourseFolder) -> list[Made]:
    """The newest first."""
    if not folder.undo.exists():
        return []
    paths = {path.name: path for path in _undoable(folder)}
    try:
        data = json.loads(folder.undo.read_bytes())
        refuse_newer(data["format"], FORMAT_VERSION, folder.undo)
        return [
            Made(
                each["id"],
                datetime.fromisoformat(each["time"]),
                each["summary"],
                {paths[n]: None if b is None else b64decode(b) for n, b in each["before"].items()},
                {paths[name]: digest for name, digest in each["after"].items()},
            )
            for each in data["changes"]
        ]
    except (ValueError, KeyError, TypeError, AttributeError):
        remedy = "Delete it. Your changes stay, but can then be undone only by hand."
        raise FolderError("it is damaged", file=folder.undo, remedy=remedy) from None


def history_bytes(history: Sequence[Made]) -> bytes:
    changes = [
        {
            "id": made.id,
            "time": made.time.isoformat(timespec="seconds"),
            "summary": made.summary,
            "before": {
                path.name: None if data is None else b64encode(data).decode()
                for path, data in made.before.items()
            },
            "after": {path.name: digest for path, digest in made.after.items()},
        }
        for made in history[:_MOST_KEPT]
    ]
    return json.dumps({"format": FORMAT_VERSION, "changes": changes}, indent=1).encode()


def _undoable(folder: CourseFolder) -> list[Path]:
    corrections = folder.overrides, folder.overridden, folder.amendments, folder.settled
    return [*corrections, folder.submissions_index]
