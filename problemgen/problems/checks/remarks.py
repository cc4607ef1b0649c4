"""What a check says of one place in a problem file."""

import re
from dataclasses import dataclass, replace
from typing import Literal

from problemgen.errors import ProblemgenError
from problemgen.problems.source import Source
from problemgen.problems.toml_lines import entries, line_of

Kind = Literal[
    "temperature",
    "two-pi",
    "gauge",
    "conversion",
    "degrees",
    "unit",
    "never-drawn",
    "skewed",
    "markup",
    "description",
    "reading",
    "order",
]


@dataclass(frozen=True)
class Remark:
    """A warning has a `kind`, by which an author marks it as meant. A finding has none.

    `place` is the path of a key, such as `step.v.formula`, and `line` is where that stands.
    """

    place: str
    cause: str
    remedy: str = ""
    kind: Kind | None = None
    file: str = ""
    line: int | None = None

    def __str__(self) -> str:
        remedy = self.remedy
        if self.kind:
            owner = self.owner or "the top of the file"
            remedy += f' If it is right as it is, add meant = ["{self.kind}"] to {owner}.'
        return str(ProblemgenError(self.cause, file=self.file, place=self.place, remedy=remedy))

    @property
    def owner(self) -> str:
        """The given or the step that it is about, if any."""
        path = self.place.split(".")
        return ".".join(path[:2]) if path[0] in ("given", "step") else ""

    def within(self, source: Source) -> "Remark":
        """A list's members and a complex step's parts are placed at the key that makes them."""
        place = self.place
        if self.owner and self.owner not in entries(source.text):
            place = place.replace(self.owner, re.sub(r"_(?:\d+|re|im)$", "", self.owner), 1)
        return replace(self, place=place, file=source.file, line=line_of(source.text, place))


def finding(error: ProblemgenError) -> Remark:
    return Remark(error.place, error.cause, error.remedy)
