"""Listing the bank."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import lru_cache

from problemgen.errors import ProblemError, ProblemgenError, suggest
from problemgen.problems.formula.properties import FLUIDS, has_coolprop
from problemgen.problems.loading.schema import ProblemKeys
from problemgen.problems.source import Source, bank_files, bank_source
from problemgen.problems.toml_files import parse_section, parse_toml

_PROPERTY_CALL = re.compile(rf"\b(?:{'|'.join(FLUIDS)}|fluid\([^()]*\))\.\w+\(")


@dataclass(frozen=True)
class Listing:
    """`parts` are the names of the steps that can be asked."""

    id: str
    title: str
    topic: str
    parts: tuple[str, ...]


def list_problems(*, topic: str | None = None, words: Collection[str] = ()) -> list[Listing]:
    """The bank's problems in a topic, that have all the words in their id, title or statement."""
    topics = sorted({path.parent.name for path in bank_files().values()})
    if topic is not None and topic not in topics:
        raise ProblemError(f"the bank has no topic {topic!r}", remedy=suggest(topic, topics))
    return search(map(bank_source, bank_files()), topic, words)


def search(sources: Iterable[Source], topic: str | None, words: Collection[str]) -> list[Listing]:
    wanted = words.split() if isinstance(words, str) else words
    listings = []
    for source in sources:
        listing, text = _described(source.id, source.topic, source.text)
        if topic in (None, source.topic) and all(word.casefold() in text for word in wanted):
            listings.append(listing)
    return listings


def lacks_coolprop(source: Source) -> bool:
    """As `Problem.lacks_coolprop`, from the text alone: a list must not load every problem."""
    return bool(_PROPERTY_CALL.search(source.text)) and not has_coolprop()


@lru_cache(maxsize=512)
def _described(problem_id: str, topic: str, toml: str) -> tuple[Listing, str]:
    """With the text to search. A file that is still being written is listed by its id."""
    try:
        keys = parse_section(ProblemKeys, parse_toml(toml))
    except ProblemgenError:
        return Listing(problem_id, problem_id, topic, ()), problem_id.casefold()
    asked = {name: step.ask for name, step in keys.step.items() if step.ask}
    text = " ".join([problem_id, topic, keys.title, keys.statement, *asked.values()])
    return Listing(problem_id, keys.title, topic, tuple(asked)), " ".join(text.casefold().split())
