"""Listing the bank."""

from collections.abc import Collection
from dataclasses import dataclass

from problemgen.errors import ProblemError, suggest
from problemgen.problems.loading.schema import ProblemKeys
from problemgen.problems.source import bank_files, bank_source
from problemgen.problems.toml_files import parse_section, parse_toml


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
    wanted = words.split() if isinstance(words, str) else words
    listings = []
    for source in map(bank_source, bank_files()):
        keys = parse_section(ProblemKeys, parse_toml(source.text))
        asked = {name: step.ask for name, step in keys.step.items() if step.ask}
        text = " ".join([source.id, source.topic, keys.title, keys.statement, *asked.values()])
        text = " ".join(text.casefold().split())
        if topic in (None, source.topic) and all(word.casefold() in text for word in wanted):
            listings.append(Listing(source.id, keys.title, source.topic, tuple(asked)))
    return listings
