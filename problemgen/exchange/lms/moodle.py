"""Moodle."""

import re
from collections.abc import Sequence

from problemgen.exchange.lms.layout import Layout
from problemgen.exchange.lms.sender import Sender
from problemgen.exchange.tables import Table

_ENTRY = re.compile(r"(?P<name>[^_]*)_(?P<number>\d+)_assignsubmission_[a-z]+(?:_(?P<file>.*))?")
_DATE = re.compile(r"-|.*\d{4}.*\d:\d\d.*")
_PARTICIPANT = re.compile(r"\D+(\d+)")


def identify(name: str) -> Sender | None:
    """Read `<full name>_<participant>_assignsubmission_file`, a folder or a file's prefix."""
    match = _ENTRY.fullmatch(name)
    if not match:
        return None
    return Sender(
        "moodle",
        {"moodle_participant": match["number"]},
        name="" if match["name"] == "Participant" else match["name"],
        file_name=match["file"] or "",
    )


def date_columns(keys: Sequence[str]) -> list[int]:
    """A worksheet's `Last modified (submission)` and `Last modified (grade)`, in any language."""
    if "last modified (grade)" in keys:
        return [place for place, key in enumerate(keys) if key.startswith("last modified (")]
    stems = [key.partition("(")[0] if key.endswith(")") else "" for key in keys]
    return [place for place, stem in enumerate(stems) if stem and stems.count(stem) > 1]


def _worksheet_places(table: Table) -> dict[str, int]:
    if "identifier" in table.keys:
        return {"moodle_participant": table.keys.index("identifier")}
    return {"moodle_participant": 0, "name": 1}


def _is_worksheet(table: Table) -> bool:
    if {"identifier", "last modified (grade)"} <= set(table.keys):
        return True
    dates = date_columns(table.keys)
    return bool(dates) and all(
        _PARTICIPANT.fullmatch(row.cells[0]) and _DATE.fullmatch(row.cells[dates[-1]])
        for row in table.rows
    )


def _bare_id(kind: str, cell: str) -> str:
    match = _PARTICIPANT.fullmatch(cell)
    return match[1] if match and kind == "moodle_participant" else cell


WORKSHEET = Layout(
    "moodle-worksheet",
    fits=_is_worksheet,
    bare_id=_bare_id,
    places=_worksheet_places,
)
ROSTER = Layout(
    "moodle",
    fits=lambda table: (
        {"first name", "email address"} <= set(table.keys)
        and table.column("id number", "groups") is not None
    ),
)
