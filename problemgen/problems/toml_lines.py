"""Where each key of a TOML file stands, which the parser does not tell."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

_TOKEN = re.compile(
    r'''#.*|"""(?:\\[\s\S]|[^\\])*?"{3,5}|"(?:\\.|[^"\\\n])*"'''
    r"""|'''[\s\S]*?'{3,5}|'[^'\n]*'|[\w+:-]+|[\n\[\]{}=,.]"""
)


class Entry(NamedTuple):
    """`typed` is a value as it was typed, with its quotes; of a table or a list, it is empty."""

    line: int
    typed: str = ""


def line_of(text: str, place: str) -> int | None:
    r"""The line of a key such as `step.v.mistakes[2]`, or else of the nearest table that holds it.

    >>> line_of('title = "T"\n[step.v]\nunit = "m"', "step.v.unit")
    3
    """
    if stated := re.fullmatch(r"line (\d+)", place):
        return int(stated[1])
    found = entries(text)
    ends = [len(place), *reversed([end.start() for end in re.finditer(r"[.\[ ]", place)])]
    return next((found[place[:end]].line for end in ends if place[:end] in found), None)


@lru_cache(maxsize=16)
def entries(text: str) -> Mapping[str, Entry]:
    """Every key and item, by its path. Items count from 1."""
    found: dict[str, Entry] = {}
    for place, entry in _scan(text):
        for end in re.finditer(r"[.\[]", place):
            found.setdefault(place[: end.start()], Entry(entry.line))
        found[place] = Entry(found.get(place, entry).line, entry.typed)
    return found


@dataclass
class _Level:
    """A table or a list that is open. A list has an `item`; `key` is set while a value is read."""

    path: str
    item: int = 0
    key: str = ""

    @property
    def place(self) -> str:
        return f"{self.path}[{self.item}]" if self.item else f"{self.path}.{self.key}".lstrip(".")


def _scan(text: str) -> Iterator[tuple[str, Entry]]:
    levels, counts, line = [_Level("")], Counter[str](), 1
    head: list[str] = []
    for token in _TOKEN.findall(text + "\n"):
        level, is_top = levels[-1], len(levels) == 1
        if token == "\n" and is_top:
            if head[:1] == ["["]:
                level.path = _table(head, counts)
                yield level.path, Entry(line)
            level.key, head = "", []
        elif token[0] in "#\n":
            pass
        elif token in "]}" and not is_top:
            levels.pop()
        elif token == ",":
            level.item, level.key = level.item and level.item + 1, ""
        elif not (level.item or level.key):
            if token == "=":
                level.key, head = ".".join(_words(head)), []
            else:
                head.append(token)
        elif token in "[{":
            yield level.place, Entry(line)
            levels.append(_Level(level.place, item=int(token == "[")))
        else:
            yield level.place, Entry(line, token)
        line += token.count("\n")


def _words(head: list[str]) -> list[str]:
    return [token.strip("\"'") for token in head if token not in "[]."]


def _table(head: list[str], counts: Counter[str]) -> str:
    path, words = "", _words(head)
    for position, word in enumerate(words, start=1):
        path = f"{path}.{word}".lstrip(".")
        counts[path] += head[:2] == ["[", "["] and position == len(words)
        path += f"[{counts[path]}]" if counts[path] else ""
    return path
