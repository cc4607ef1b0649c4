"""Finding students by what a file, its name or an LMS says of them.

Every search gives the set of student ids that fit, so that the caller sees any ambiguity.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from urllib.parse import unquote

from problemgen.course.students import Student, folded_id
from problemgen.exchange.files.limits import Limits, for_class

NOBODY: frozenset[str] = frozenset()

_WORD = re.compile(r"[^\W_]+")
_CODE = re.compile(r"([A-Z]{4})[A-Z]{6}")
_YEAR = re.compile(r"20\d\d")
# Shorter ids turn up in names by chance, as in "answers (2).csv".
_SHORTEST_ID_IN_A_NAME = 4
_LONGEST_NAME_IN_WORDS = 5
# These numbers are the LMS's own. No student types one, and any could equal a student number.
_INTERNAL = ("canvas_id", "moodle_participant", "brightspace_id")


@dataclass(frozen=True, slots=True)
class SheetParts:
    student_id: str
    parts: tuple[str, ...]


@dataclass(frozen=True)
class StudentIndex:
    """The class and its sheets by code, in order of issue: a student's last is the current one."""

    students: Sequence[Student]
    sheets: Mapping[str, SheetParts]
    timezone: str | None = None

    def with_id(self, text: str) -> frozenset[str]:
        """By student id, whatever its case and leading zeros; failing that, by another id."""
        key = folded_id(text)
        return self._ids.get(key) or self._other_ids.get(key, NOBODY)

    def one_with_id(self, text: str) -> str:
        """The student whom an instructor means by `text`, or nothing if that is not clear."""
        fits = {text} if text in self._by_id else self.with_id(text)
        return next(iter(fits)) if len(fits) == 1 else ""

    def with_identifier(self, kind: str, value: str) -> frozenset[str]:
        found = self._identifiers.get(f"{kind} {value.casefold()}", NOBODY)
        return found or (NOBODY if kind in _INTERNAL else self.with_id(value))

    def with_name(self, name: str) -> frozenset[str]:
        """By full name, surname first or last, whatever its accents, spaces and punctuation."""
        return self._names.get("".join(_words(name)), NOBODY)

    def could_be_named(self, student_id: str, name: str) -> bool:
        """Whether `name` holds two words of the student's name, or as many as the roster gives."""
        own, letters = _words(self._by_id[student_id].name), "".join(_words(name))
        return sum(word in letters for word in own) >= min(2, len(own))

    def named_in(self, path: str) -> frozenset[str]:
        """By an id or a full name in the innermost piece of `path` that holds one."""
        *folders, file = path.split("/")
        for piece in (file.rpartition(".")[0] or file, *reversed(folders)):
            if found := self._named_in(piece.removesuffix(".zip")):
                return found
        return NOBODY

    def code(self, text: str) -> str:
        """The issued code that `text` spells, or nothing."""
        return text if text in self.sheets else self._codes.get(_code_key(text), "")

    def is_foreign_code(self, text: str) -> bool:
        match = _CODE.fullmatch(_code_key(text))
        return match is not None and match[1] not in self._prefixes

    def codes_of(self, student_id: str) -> Sequence[str]:
        return self._issued.get(student_id, ())

    @cached_property
    def usernames(self) -> frozenset[str]:
        return frozenset(self._ids) | frozenset(self._other_ids)

    @cached_property
    def canvas_ids(self) -> frozenset[str]:
        return frozenset(s.identifiers.get("canvas_id", "") for s in self.students) - {""}

    @cached_property
    def limits(self) -> Limits:
        """How much a file that holds the whole class's work may hold."""
        parts = max((len(sheet.parts) for sheet in self.sheets.values()), default=0)
        return for_class(len(self.students), parts)

    def _named_in(self, piece: str) -> frozenset[str]:
        if found := self._stems.get(unquote(piece).casefold()):
            return found
        if (found := self._remembered.get(piece)) is not None:
            return found
        found = NOBODY
        for token in {*_WORD.findall(piece), *re.split(r"[_\s]", piece)}:
            if len(token) >= _SHORTEST_ID_IN_A_NAME and not _YEAR.fullmatch(token):
                found |= self.with_id(token)
        words = _words(piece)
        found = found or self._names.get("".join(words), NOBODY)
        for start in range(0 if found else len(words)):
            for end in range(start + 2, min(start + _LONGEST_NAME_IN_WORDS, len(words)) + 1):
                found |= self._names.get("".join(words[start:end]), NOBODY)
        self._remembered[piece] = found
        return found

    @cached_property
    def _remembered(self) -> dict[str, frozenset[str]]:
        return {}

    @cached_property
    def _by_id(self) -> dict[str, Student]:
        return {student.student_id: student for student in self.students}

    @cached_property
    def _ids(self) -> dict[str, frozenset[str]]:
        return _index((folded_id(s.student_id), s) for s in self.students)

    @cached_property
    def _stems(self) -> dict[str, frozenset[str]]:
        return _index((s.student_id.casefold(), s) for s in self.students)

    @cached_property
    def _other_ids(self) -> dict[str, frozenset[str]]:
        return _index(
            (folded_id(value), s)
            for s in self.students
            for value in (
                s.email,
                s.email.partition("@")[0],
                *(value for kind, value in s.identifiers.items() if kind not in _INTERNAL),
            )
        )

    @cached_property
    def _identifiers(self) -> dict[str, frozenset[str]]:
        return _index(
            (f"{kind} {value.casefold()}", s)
            for s in self.students
            for kind, value in s.identifiers.items()
        )

    @cached_property
    def _names(self) -> dict[str, frozenset[str]]:
        return _index(
            ("".join(words[turn:] + words[:turn]), s)
            for s in self.students
            for words in [_words(s.name)]
            for turn in range(len(words))
        )

    @cached_property
    def _codes(self) -> dict[str, str]:
        return {_code_key(code): code for code in self.sheets}

    @cached_property
    def _prefixes(self) -> set[str]:
        return {code.partition("-")[0] for code in self.sheets}

    @cached_property
    def _issued(self) -> dict[str, list[str]]:
        issued = defaultdict(list)
        for code, sheet in self.sheets.items():
            issued[sheet.student_id].append(code)
        return issued


def _index(pairs: Iterable[tuple[str, Student]]) -> dict[str, frozenset[str]]:
    index = defaultdict(list)
    for key, student in pairs:
        index[key].append(student.student_id)
    return {key: frozenset(ids) for key, ids in index.items() if key}


def _code_key(text: str) -> str:
    return "".join(_words(text)).upper()


def _words(text: str) -> list[str]:
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text)
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return _WORD.findall(text.casefold())
