"""A form's export: a row for each response and a column for each part."""

import re
from collections.abc import Sequence

from problemgen.course.submissions import Typed
from problemgen.exchange.submissions.answers.entry import PART_PREFIX, Entry, read_part_label
from problemgen.exchange.submissions.answers.timestamps import has_zone, looks_like_time, read_times
from problemgen.exchange.tables.table_file import Row, Table, header_key

# With words after it a label must be written tightly: "1. A pump delivers" is not part 1a.
_HEADING = re.compile(PART_PREFIX + r"([0-9]{1,3})(?:\.?([a-z])\b| ?\(([a-z]{1,2})\))(.*)")
_UNIT_HEADING = re.compile(r"\W*units?\W*")
_BRACKETED = re.compile(r"(.+) \[[^][]+\]")

_STUDENT = re.compile(r"\bstudent ?(id|number|no)\b|^(sid|id number|id2)$")
_SHEET = re.compile(r"\bsheet code\b|^sheet$")
_EMAIL = re.compile(r"^(your )?(e ?mail( address)?|username)\W*$")
_NAME = re.compile(r"^(your |student |full )*name\W*$|^student$")
_TIME = ("completion time", "timestamp", "submission time", "submitted", "submitted at")

_SHIFTED = "the row has more cells than the header, so a comma may have shifted its answers"


def is_header(keys: Sequence[str]) -> bool:
    """A lone label could be a row of answers or a title, so it needs a column of identities."""
    count = sum(_part(key) is not None for key in keys)
    patterns = (_STUDENT, _SHEET, _EMAIL, _NAME)
    return count > 1 or (
        count == 1 and any(key == "id" or p.search(key) for key in keys for p in patterns)
    )


def entries(table: Table, timezone: str | None) -> list[Entry]:
    extras = _quiz_columns(table)
    keys = {at: key for at, key in enumerate(table.keys) if at not in extras}
    headings = {at: named for at, key in keys.items() if (named := _part(key))}
    units = {part: at for at, (part, is_unit) in headings.items() if is_unit}
    parts = [(at, part) for at, (part, is_unit) in headings.items() if not is_unit]
    others = {at: key for at, key in keys.items() if at not in headings}
    student, sheet, email, name = (
        [at for at, key in others.items() if pattern.search(key)]
        for pattern in (_STUDENT, _SHEET, _EMAIL, _NAME)
    )
    student = student or _plain_id_column(table)
    rows = [row for row in table.rows if row.cells != table.header]
    marks = [at for at, key in others.items() if key == "decimal mark"]
    when = _time_column(table)
    stamps = [_first(row, when) for row in rows]
    found = []
    for row, stamp, time in zip(rows, stamps, read_times(stamps, timezone), strict=True):
        entry = Entry(_first(row, student), _first(row, sheet), row.line, from_form=True)
        entry.email, entry.name = _first(row, email), _first(row, name)
        entry.stamp, entry.time = stamp, time
        entry.needs_timezone = timezone is None and has_zone(stamp)
        fault = _SHIFTED if table.delimiter == "," and table.is_too_wide(row) else ""
        if not fault and (mark := _first(row, marks)):
            entry.state_decimal_mark(mark, row, table)
        for at, part in parts:
            unit = row.cells[units[part]] if part in units else ""
            entry.add(part, Typed(row.cells[at], unit, row.is_number(at), fault))
        found.append(entry)
    return found


def _part(key: str) -> tuple[str, bool] | None:
    """The part that a heading names, and whether the column holds its unit."""
    if match := _HEADING.match(key):
        return match[1] + (match[2] or match[3]), bool(_UNIT_HEADING.fullmatch(match[4]))
    label = read_part_label(key)
    return (label, False) if re.fullmatch(r"\d+[a-z]", label) else None


def _quiz_columns(table: Table) -> set[int]:
    """The score and feedback that a quiz adds to a question, known by repeating its heading.

    Google writes `1a [Score]` and Microsoft `Points - 1a`, in the form's language. A heading such
    as `1a [m/s]` repeats no other, and so is a question.
    """
    questions, found = set(table.keys), set()
    for at, header in enumerate(table.header):
        bracketed = _BRACKETED.fullmatch(table.keys[at])
        prefix, _, rest = header.partition(" - ")
        repeated = bracketed[1] if bracketed and bracketed[1] in questions else ""
        if not repeated and _part(header_key(prefix)) is None:
            repeated = header_key(rest)
        if repeated and repeated in questions and not _is_unit_column(table.keys[at]):
            found.add(at)
    return found


def _is_unit_column(key: str) -> bool:
    named = _part(key)
    return bool(named and named[1])


def _plain_id_column(table: Table) -> list[int]:
    """Microsoft Forms counts responses in `ID`, and follows it with a time in any language."""
    at = table.column("id")
    if at is None or "start time" in table.keys:
        return []
    is_counter = at == 0 and _holds_times(table, 1)
    return [] if is_counter else [at]


def _time_column(table: Table) -> list[int]:
    """In any language, Google puts the time first, and Microsoft after a counter and a start."""
    if (at := table.column(*_TIME)) is not None:
        return [at]
    timed = [_holds_times(table, at) for at in range(min(3, len(table.header)))]
    if timed == [False, True, True]:
        return [2]
    return [0] if timed[0] else []


def _holds_times(table: Table, at: int) -> bool:
    return 2 * sum(looks_like_time(row.cells[at]) for row in table.rows) >= max(len(table.rows), 1)


def _first(row: Row, columns: Sequence[int]) -> str:
    return next(filter(None, (row.cells[at] for at in columns)), "")
