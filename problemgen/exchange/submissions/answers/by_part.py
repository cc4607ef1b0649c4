"""Tables with a row for each part, like the issued answer file."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from problemgen.course.submissions import Typed
from problemgen.errors import TableError, UnitError
from problemgen.exchange.submissions.answers.entry import Entry, read_part_label
from problemgen.exchange.tables.table_file import Row, Table, header_key
from problemgen.units import parse_unit

_ANSWER = ("answer", "answers", "your answer")
_PART = ("part", "question")
_STUDENT = ("student id", "studentid", "student number", "id", "student")

_BEFORE_COMMA = re.compile(r".*\d")
_AFTER_COMMA = re.compile(r"(?!1 ?/ ?[^\W\d])\d")
# Exactly three digits after the comma could be thousands, unless those before it rule that out.
_DECIMAL_COMMA = re.compile(r"[-+−]?(?:\d+,(?:\d{1,2}|\d{4,})|(?:0|\d{4,}),\d{3})(?![\d.,])")
_NUMBER_IN_UNIT = re.compile(r"^(?!1 ?/ ?[^\W\d])[-+−.]*\d|;")
_NUMBER_AFTER_UNIT = re.compile(r"\d[.,]\d|\s[-−]?\d|\d\d")


class _Columns(NamedTuple):
    part: int
    answer: int
    student: int | None
    sheet: int | None
    unit: int | None


def is_header(keys: Sequence[str]) -> bool:
    return any(key in keys for key in _ANSWER) and any(key in keys for key in _PART)


def entries(table: Table) -> list[Entry]:
    columns = _columns(table)
    part_at, answer_at, student_at, sheet_at, unit_at = columns
    width, mark_at = len(table.header), table.column("decimal mark")
    found: dict[tuple[str, str], Entry] = {}
    entry = Entry("", "", 0)
    for row in table.rows:
        cells = row.cells
        unit = "" if unit_at is None else cells[unit_at]
        fault, mended = "", False
        if row.width > width or not _is_plain_unit(unit):
            mended = _mend(row, columns, table)
            fault = _fault(row, columns, table)
            unit = "" if unit_at is None else cells[unit_at]
            if unit_at == width - 1 and not any(map(str.isdigit, cells[answer_at])):
                # The commas of A, C, D have spread it over the unit cell and those beyond.
                unit = ", ".join(filter(None, cells[unit_at:]))
        part, text = read_part_label(cells[part_at]), cells[answer_at]
        if not part[:1].isdigit() and (not text or header_key(text) in _ANSWER):
            continue
        student = "" if student_at is None else cells[student_at]
        sheet = "" if sheet_at is None else cells[sheet_at]
        if student != entry.student_id or sheet != entry.sheet or not found:
            entry = _entry_for(student, sheet, row.line, entry, found)
        entry.add(part, Typed(text, unit, answer_at in row.numbers, fault))
        if mended:
            entry.mended += (part,)
            if _DECIMAL_COMMA.match(text):
                entry.decimal_mark = entry.stated_mark or ","
        if mark_at is not None and cells[mark_at] and not fault:
            entry.state_decimal_mark(cells[mark_at], row, table)
    return _reunited(list(found.values()))


def questions(table: Table) -> dict[str, str]:
    """The text of each part's question, where the table has it."""
    part_at, question_at = table.column("part"), table.column("question")
    if part_at is None or question_at is None:
        return {}
    return {read_part_label(row.cells[part_at]): row.cells[question_at] for row in table.rows}


def _columns(table: Table) -> _Columns:
    keys = table.keys
    if "low" in keys and "high" in keys and "problem" in keys:
        raise TableError("it is an answer key, not a student's answers", file=table.name)
    answers = [place for place, key in enumerate(keys) if key in _ANSWER]
    if len(answers) > 1:
        raise TableError(
            "more than one column is headed 'answer'", file=table.name, remedy="Keep only one."
        )
    return _Columns(
        next(keys.index(key) for key in _PART if key in keys),
        answers[0],
        table.column(*_STUDENT),
        table.column("sheet", "sheet code"),
        table.column("unit", "units"),
    )


def _entry_for(
    student: str, sheet: str, line: int, above: Entry, found: dict[tuple[str, str], Entry]
) -> Entry:
    """An id or a code that is left empty continues the one above."""
    if student in ("", above.student_id) and sheet in ("", above.sheet):
        student, sheet = above.student_id, above.sheet
    return found.setdefault((student.casefold(), sheet.casefold()), Entry(student, sheet, line))


def _reunited(found: list[Entry]) -> list[Entry]:
    """Join the rows of one sheet whose id a spreadsheet counted up as it was dragged down."""
    if len(found) < 2:
        return found
    parts = [part for entry in found for part in entry.answers]
    sheets = {entry.sheet.casefold() for entry in found} - {""}
    if len(sheets) != 1 or len(parts) > len(set(parts)):
        return found
    if any(entry.student_id and not entry.sheet for entry in found):
        return found
    whole = next(entry for entry in found if entry.sheet)
    whole.answers = {part: typed for entry in found for part, typed in entry.answers.items()}
    whole.mended = tuple(part for entry in found for part in entry.mended)
    whole.decimal_mark = next((e.decimal_mark for e in found if e.decimal_mark), None)
    return [whole]


@lru_cache(maxsize=1024)
def _is_plain_unit(unit: str) -> bool:
    """Whether the cell holds a unit alone. The digits of `gpm/psi^0.5` are no stray answer."""
    with suppress(UnitError):
        if not unit.isdigit() and parse_unit(unit):
            return True
    return not (_NUMBER_IN_UNIT.search(unit) or _NUMBER_AFTER_UNIT.search(unit))


def _mend(row: Row, columns: _Columns, table: Table) -> bool:
    """Put back the commas of a number, where the row's surplus cells can be nothing else."""
    cells, at, width = row.cells, columns.answer, len(table.header)
    if table.delimiter != "," or not _BEFORE_COMMA.fullmatch(cells[at]):
        return False
    if columns.unit == at + 1:
        surplus = row.width - width
    else:
        # A neighbouring column may hold digits of its own, so only surplus content is proof.
        surplus = len(cells) - width if table.width == width else 0
    count = 0
    for cell in cells[at + 1 : at + 1 + surplus]:
        if not _AFTER_COMMA.match(cell):
            break
        count += 1
    if not count or len(cells) - count > width:
        return False
    cells[at : at + count + 1] = [",".join(cells[at : at + count + 1])]
    cells.extend([""] * (width - len(cells)))
    return True


def _fault(row: Row, columns: _Columns, table: Table) -> str:
    cells, width = row.cells, len(table.header)
    text = cells[columns.answer]
    unit = "" if columns.unit is None else cells[columns.unit]
    beyond = next(filter(None, cells[width:]), "")
    if not text:
        stray = beyond if _is_plain_unit(unit) else unit
        return stray and f"the answer cell is empty, but {stray[:40]!r} is beside it"
    if _NUMBER_IN_UNIT.search(unit) and not _is_plain_unit(unit):
        return f"the unit cell holds {unit[:40]!r}, so a comma may have split the answer"
    after = cells[columns.answer + 1] if beyond else ""
    if table.delimiter == "," and _AFTER_COMMA.match(after):
        return f"{after[:40]!r} follows the answer, so a comma may have split it"
    return ""
