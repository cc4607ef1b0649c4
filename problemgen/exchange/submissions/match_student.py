"""Whose work an entry is, from where its file came, the id in it and its sheet code."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from problemgen.exchange.downloads import Sender, identify_entry
from problemgen.exchange.submissions.answers import Entry
from problemgen.exchange.submissions.student_index import NOBODY, StudentIndex

_SCIENTIFIC = re.compile(r"\d(?:[.,](\d{1,15}))?[eE]\+\d\d")
_HOW_TO_SETTLE = (
    "To grade it, make its student_id, sheet code and file name agree, and give it to grade again."
)


@dataclass(frozen=True, slots=True)
class Origin:
    """What a file's path says. Only an LMS can vouch for a student: anyone can name a file."""

    students: frozenset[str] = NOBODY
    vouched: bool = False
    # The LMS account that sent it, as kinds and values, even if that is no known student's.
    account: tuple[tuple[str, str], ...] = ()
    time: datetime | None = None
    late: bool = False
    # The LMS marks late work, and did not mark this.
    on_time: bool = False
    # As in `Sender`. They do not make the same file from the same student another one.
    serial: int = field(default=0, compare=False)
    stamp: str = field(default="", compare=False)

    @property
    def says_nothing(self) -> bool:
        return self == _NO_ORIGIN

    @property
    def student_id(self) -> str:
        return _only(self.students)


_NO_ORIGIN = Origin()


class Match(NamedTuple):
    """Without a `student_id` the entry is not graded, and `remark` tells all whom it `concerns`."""

    student_id: str = ""
    sheet: str = ""
    kind: str = "identity"
    remark: str = ""
    concerns: frozenset[str] = NOBODY
    # It may be someone else's, so it gives way to any other work of this student.
    doubtful: bool = False
    # One thing alone, typed in the file, says whose it is.
    unconfirmed: bool = False


def origin_of(path: str, class_index: StudentIndex) -> Origin:
    sender = identify_entry(path, class_index.usernames, class_index.canvas_ids)
    if sender is None:
        return Origin(class_index.named_in(path))
    students, vouched = _senders(sender, class_index)
    account = tuple(sorted(sender.identifiers.items()))
    on_time = sender.system == "canvas" and not sender.late
    return Origin(
        students, vouched, account, sender.time, sender.late, on_time, sender.serial, sender.stamp
    )


class _Clues(NamedTuple):
    """The students who fit the file's name or sender, the id typed in it, and its sheet code."""

    named: frozenset[str]
    typed: frozenset[str]
    holder: frozenset[str]


def match_student(entry: Entry, origin: Origin, class_index: StudentIndex, *, alone: bool) -> Match:
    """`alone` says that the file holds no other entry."""
    code = class_index.code(entry.sheet)
    clues = _clues(entry, origin, code, class_index, alone)
    if not code and class_index.is_foreign_code(entry.sheet):
        remark = f"Not graded: sheet {_quoted(entry.sheet)} belongs to another assignment."
        return Match(kind="other-assignment", remark=remark, concerns=clues.named or clues.typed)
    candidates = [students for students in clues if students]
    if not candidates and not entry.student_id:
        candidates = [class_index.with_name(entry.name)]
    student = _agreed(candidates, entry.student_id)
    if student and (clues.typed or not entry.student_id):
        match = _on_own_sheet(student, entry, code, class_index)
        if code or clues.named or (clues.typed and student in class_index.with_name(entry.name)):
            return match
        return match._replace(unconfirmed=True)
    evidence = _evidence(entry, origin, clues)
    student = student or (_likeliest(origin, clues) if alone else "")
    if codes := class_index.codes_of(student):
        sheet = code if student in clues.holder else codes[-1]
        remark = f"{evidence}. Graded as the work of {student}, on their own sheet {sheet}."
        return Match(student, sheet, remark=remark, doubtful=student not in clues.named)
    return _unmatched(evidence, origin.students if origin.vouched else NOBODY.union(*candidates))


def _clues(
    entry: Entry, origin: Origin, code: str, class_index: StudentIndex, alone: bool
) -> _Clues:
    holder = frozenset([class_index.sheets[code].student_id]) if code else NOBODY
    typed = class_index.with_id(entry.student_id) or _rounded_to(entry.student_id, holder)
    named = origin.students if alone or origin.student_id else NOBODY
    return _Clues(named or class_index.with_id(entry.email), typed, holder)


def _agreed(candidates: list[frozenset[str]], typed_id: str) -> str:
    """The one student whom every clue fits. Among ids that fold alike, the exact one wins."""
    agreed = frozenset.intersection(*candidates) if candidates else NOBODY
    return typed_id if typed_id in agreed else _only(agreed)


def _likeliest(origin: Origin, clues: _Clues) -> str:
    """Where the clues disagree: the LMS's word, or else the file's name with one more clue."""
    if origin.vouched:
        return origin.student_id
    return _only(clues.named & clues.typed) or _only(clues.named & clues.holder)


def _unmatched(evidence: str, concerns: frozenset[str]) -> Match:
    kind = "identity" if concerns else "unknown-student"
    return Match(kind=kind, remark=f"Not graded. {evidence}. {_HOW_TO_SETTLE}", concerns=concerns)


def _rounded_to(text: str, students: frozenset[str]) -> frozenset[str]:
    """Those whose long id a spreadsheet would save as `text`, such as 2.02612E+11."""
    match = _SCIENTIFIC.fullmatch(text)
    if match is None:
        return NOBODY
    shown, digits = text.replace(",", ".").upper(), len(match[1] or "")
    return frozenset(s for s in students if s.isdecimal() and f"{float(s):.{digits}E}" == shown)


def _senders(sender: Sender, class_index: StudentIndex) -> tuple[frozenset[str], bool]:
    keyed = NOBODY.union(*(class_index.with_identifier(*key) for key in sender.identifiers.items()))
    if keyed and sender.system != "moodle":
        return keyed, len(keyed) == 1 and not _is_group(sender, _only(keyed), class_index)
    # Some Brightspace sites put the username before the name.
    first, _, rest = sender.name.partition(" ")
    named = class_index.with_name(sender.name) or class_index.with_id(
        first
    ) & class_index.with_name(rest)
    # Moodle numbers its participants afresh in each assignment, so only the name is proof.
    found = keyed & named or named or (NOBODY if sender.name else keyed)
    return found, bool(named) and len(found) == 1


def _is_group(sender: Sender, student_id: str, class_index: StudentIndex) -> bool:
    """Canvas gives a group's file the group's name and its first member's id, whoever sent it."""
    if sender.system != "canvas" or not sender.name:
        return False
    return not class_index.could_be_named(student_id, sender.name)


def _on_own_sheet(student: str, entry: Entry, code: str, class_index: StudentIndex) -> Match:
    if code:
        return Match(student, code)
    codes = class_index.codes_of(student)
    if not codes:
        remark = f"Not graded: no sheet was issued to {student}."
        return Match(remark=remark, concerns=frozenset([student]))
    if entry.sheet:
        remark = f"No sheet has the code {_quoted(entry.sheet)}. Graded on sheet {codes[-1]}."
    elif len(codes) > 1:
        remark = f"It has no sheet code. Graded on {codes[-1]}, the student's newest sheet."
    else:
        remark = ""
    return Match(student, codes[-1], "sheet", remark)


def _evidence(entry: Entry, origin: Origin, clues: _Clues) -> str:
    named, typed, holder = clues
    facts = []
    if named:
        source = "its name points to" if origin.students else "its email address belongs to"
        facts.append(f"{'the LMS has it from' if origin.vouched else source} {_either(named)}")
    if entry.student_id:
        fits = "" if typed == {entry.student_id} else f", which fits {_either(typed)}"
        facts.append(f"the id in it is {_quoted(entry.student_id)}{fits}")
    if holder:
        facts.append(f"its sheet was issued to {_either(holder)}")
    if not facts:
        given = " or ".join(_quoted(text) for text in (entry.email, entry.name) if text)
        return f"No one student fits {given}" if given else "Nothing in it says whose it is"
    sentence = "; ".join(facts)
    return sentence[0].upper() + sentence[1:]


def _only(students: frozenset[str]) -> str:
    return next(iter(students)) if len(students) == 1 else ""


def _either(students: Iterable[str]) -> str:
    return " or ".join(sorted(students)[:5]) or "nobody in the class"


def _quoted(text: str) -> str:
    return repr(text[:60])
