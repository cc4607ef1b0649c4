"""What the jobs allow their callers."""

from collections.abc import Iterable
from os import PathLike
from typing import TypeVar, cast

Name = TypeVar("Name", bound=str | PathLike[str])


def one_or_several(given: Iterable[Name] | Name) -> list[Name]:
    """A lone id or path is not taken for a list of letters.

    >>> one_or_several("s1"), one_or_several(("s1", "s2"))
    (['s1'], ['s1', 's2'])
    """
    return [cast(Name, given)] if isinstance(given, str | PathLike) else list(given)
