"""Adding, moving and removing an assignment file's `[[problems]]`, each with its comments.

This works on the text, since tomlkit keeps a comment with the table above it, not the one below.
"""

import re
import tomllib
from collections.abc import Sequence
from contextlib import suppress

import tomlkit

from problemgen.errors import AssignmentError

_TABLE = re.compile(r"^(?:[ \t]*#.*\n)*+[ \t]*(\[\[?)[ \t]*([\w-]+)[^\n=,]*\]", re.MULTILINE)


def rearranged(text: str, order: Sequence[int], added: dict[str, str] | None = None) -> str:
    """With the entries at the positions in `order`, and then the one that is `added`."""
    before, entries, after = _split(text)
    data = tomllib.loads(text)
    listed = data.pop("problems", [])
    if len(entries) == len(listed):
        left = (entry for at, entry in enumerate(entries) if at not in order)
        comments = "".join(line for entry in left for line in re.findall(r"(?m)^\s*?#.*\n", entry))
        new = f"[[problems]]\n{tomlkit.dumps(added)}" if added else ""
        pieces = [before, comments, *(entries[at] for at in order), new, after]
        result = "\n\n".join(piece.strip("\n") for piece in pieces if piece.strip()) + "\n"
        wanted = [listed[at] for at in order] + ([added] if added else [])
        with suppress(tomllib.TOMLDecodeError):
            found = tomllib.loads(result)
            if found.pop("problems", []) == wanted and found == data:
                return result
    remedy = "Put each problem under a [[problems]] line, or change the file in a text editor."
    raise AssignmentError("this page cannot rearrange the file as it is written", remedy=remedy)


def _split(text: str) -> tuple[str, list[str], str]:
    """What stands before the first entry, the entries, and the other tables."""
    tables = list(_TABLE.finditer(text))
    starts = [table.start() for table in tables] + [len(text)]
    before, after = text[: starts[0]], ""
    entries: list[str] = []
    for table, end in zip(tables, starts[1:], strict=True):
        piece = text[table.start() : end]
        if table.groups() == ("[[", "problems"):
            entries.append(piece)
        elif table[2] == "problems" and entries:
            entries[-1] += piece
        else:
            after += piece
    return before, entries, after
