"""What an LMS says about a file, through the name that it gives it in a bulk download."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime


@dataclass(frozen=True, slots=True)
class Sender:
    """Who handed a file in. `identifiers` has the kinds of `Student.identifiers`.

    Anonymous marking leaves `identifiers` or `name` empty. `name` is spelled as the LMS spells
    it, which for Canvas is in lower case without spaces.
    `serial` rises with each upload, where the LMS numbers them. `stamp` is `time` as written.
    """

    system: str
    identifiers: Mapping[str, str]
    name: str = ""
    time: datetime | None = None
    late: bool = False
    serial: int = field(default=0, compare=False)
    stamp: str = field(default="", compare=False)
