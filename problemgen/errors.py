"""The errors that a user can cause, and can mend."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from os import PathLike


class ProblemgenError(Exception):
    """A fault in the user's input or surroundings: the file, the place, the cause, the remedy."""

    def __init__(
        self, cause: str, *, file: str | PathLike[str] = "", place: str = "", remedy: str = ""
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = str(file)
        self.place = place
        self.remedy = remedy

    def __str__(self) -> str:
        message = ": ".join(filter(None, [self.file, self.place, self.cause]))
        return f"{message.rstrip('.')}. {self.remedy}" if self.remedy else message


class UnitError(ProblemgenError):
    """A unit that is unknown, or that does not convert to the one wanted."""


class ProblemError(ProblemgenError):
    """A fault in a problem file, or in the inputs given to it."""


class AssignmentError(ProblemgenError):
    """A fault in an assignment or its amendments, or a change that would alter an issued sheet."""


class TableError(ProblemgenError):
    """A roster, answer file, archive or other table that cannot be read."""


class FolderError(ProblemgenError):
    """A course folder that is missing, busy, damaged, too new, or cannot be written."""


class MailError(ProblemgenError):
    """Mail that cannot be sent."""


def suggest(word: str, known: Iterable[str]) -> str:
    """A remedy for a mistyped name: the nearest known one, or else a short list of them.

    >>> suggest("titel", ["title", "seed"])
    "Did you mean 'title'?"
    """
    names = list(known)
    # A short name with more letters, as tanh beside tan, is another word and no slip of the hand.
    likely = [name for name in names if not _is_stem(name, word)]
    if nearest := get_close_matches(word, likely, n=1):
        return f"Did you mean {nearest[0]!r}?"
    return f"Use one of: {', '.join(names)}." if 0 < len(names) <= 30 else ""


def _is_stem(name: str, word: str) -> bool:
    added = word.replace(name, "", 1) if name in word else ""
    return len(name) <= 4 and added.isalpha() and added not in (name[:1], name[-1:], "s")


def listed(items: Sequence[str], most: int = 10) -> str:
    """The start of a list, for a message.

    >>> listed(["a", "b", "c"], most=2)
    'a, b and 1 more'
    """
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more
