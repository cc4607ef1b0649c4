"""Deciding which student, if any, an LMS user is."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence, Set
from typing import NamedTuple

from problemgen.course.students import Student, folded_id
from problemgen.exchange.lti.platform import LmsUser
from problemgen.exchange.submissions.student_index import StudentIndex

_NAME_WORD = re.compile(r"[^\W\d_]{2,}")


class Match(NamedTuple):
    """A firm match has a `student_id`, and a doubtful one a `doubt`. With neither, they are new."""

    student_id: str = ""
    doubt: str = ""
    candidates: tuple[str, ...] = ()


class Matcher:
    def __init__(self, students: Mapping[str, Student]) -> None:
        self._students = students
        self._index = StudentIndex(list(students.values()), {})

    def match(self, users: Sequence[LmsUser], taken: Set[str]) -> list[Match]:
        """`taken` are the students whom other users of the LMS already are."""
        first = [self._match(user, taken) for user in users]
        claims = Counter(match.student_id for match in first if match.student_id)
        taken = {*taken, *claims}
        return [
            match if claims[match.student_id] == 1 else self._match(user, taken)
            for user, match in zip(users, first, strict=True)
        ]

    def _match(self, user: LmsUser, taken: Collection[str]) -> Match:
        ids = filter(None, (user.student_number, user.username, user.email))
        if found := {each for value in ids for each in self._index.with_id(value)}:
            doubt = self._doubt(user, found, taken)
            return Match("", doubt, tuple(sorted(found))) if doubt else Match(found.pop())
        free = [student for student in self._students.values() if student.student_id not in taken]
        if free and not any(user[1:]):
            return Match(doubt="The LMS gives no name or id. Check the tool's privacy settings.")
        namesakes = self._index.with_name(user.name)
        alike = [s.student_id for s in free if s.student_id in namesakes or _resembles(user, s)]
        if alike:
            alike.sort(key=lambda student_id: student_id not in namesakes)
            return Match("", "The name is alike, but no id or address is.", tuple(alike))
        return Match()

    def _doubt(self, user: LmsUser, found: set[str], taken: Collection[str]) -> str:
        if len(found) > 1:
            return "Their ids and address fit different students."
        student = self._students[next(iter(found))]
        if student.student_id in taken:
            return "Another user of the LMS fits the same student."
        agreed = _comparisons(user, student)
        if agreed.get("student_number") is False:
            return "The student numbers differ."
        if not (witnesses := sum(agreed.values())):
            return "An id is alike, but it is another kind of id."
        named = not user.name or self._index.could_be_named(student.student_id, user.name)
        return "" if named or witnesses > 1 else "An id fits, but the names differ."


def _comparisons(user: LmsUser, student: Student) -> dict[str, bool]:
    """For each kind of id that both have, whether it is the same."""
    own = {"email": student.email, **student.identifiers}
    said = {"student_number": user.student_number, "username": user.username, "email": user.email}
    agreed = {}
    for kind, value in said.items():
        # A roster's column of ids may hold any kind.
        if value and folded_id(value) == folded_id(student.student_id):
            agreed[kind] = True
        elif value and own.get(kind):
            agreed[kind] = folded_id(value) == folded_id(own[kind])
    return agreed


def _resembles(user: LmsUser, student: Student) -> bool:
    """Bob Smith may be Robert Smith, unless an id tells them apart."""
    theirs, own = (set(_NAME_WORD.findall(each.name.casefold())) for each in (user, student))
    return not theirs.isdisjoint(own) and not _comparisons(user, student)


def new_student(user: LmsUser, folded_ids: Collection[str]) -> Student:
    """With the most lasting of their ids that nobody has yet."""
    kinds = {"student_number": user.student_number, "username": user.username}
    own = {kind: value for kind, value in kinds.items() if value}
    own = {kind: value for kind, value in own.items() if folded_id(value) not in folded_ids}
    choices = (*own.values(), user.email, f"lms-{user.user_id}")
    student_id = next((c for c in choices if c and folded_id(c) not in folded_ids), "")
    return Student(
        student_id or f"lms-{user.user_id}-{len(folded_ids)}", user.name, user.email, own
    )
