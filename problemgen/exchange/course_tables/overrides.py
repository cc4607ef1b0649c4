"""Reading overrides.csv. A row that cannot be applied is listed, and never holds up the batch."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from problemgen.course.record import Record
from problemgen.course.submissions import Notice
from problemgen.errors import TableError
from problemgen.exchange.files.whole_file import content_of
from problemgen.exchange.submissions.answers.entry import read_part_label
from problemgen.exchange.submissions.student_index import StudentIndex
from problemgen.exchange.tables.editing import with_rows
from problemgen.exchange.tables.table_file import Row, Table, having, read_table, write_table
from problemgen.grading.scoring.overrides import WHOLE_SHEET, Override, Overrides

OVERRIDES_COLUMNS = ("student_id", "part", "points", "reason")

_KEYS = ("student id", "part", "points")
_POINTS = re.compile(r"\+?(\d{1,6}([.,]\d*)?|[.,]\d+)", re.ASCII)
_DEDUCTION = re.compile(r"[-−–]\s?([0-9]{1,3}(?:[.,][0-9]+)?)\s?%")
_EXCUSED = ("ex", "excused")
# The share of the maximum that passes for extra credit. More is as likely to be a slip.
_EXTRA_CREDIT = 0.2


def read_overrides(
    path: Path,
    record: Record,
    class_index: StudentIndex,
    encoding: str | None = None,
    data: bytes | None = None,
) -> tuple[Overrides, list[Notice]]:
    """`data` stands in for the file's content."""
    if not (data := content_of(path) if data is None else data):
        return {}, []
    table = read_table(data, str(path), is_header=having(*_KEYS), encoding=encoding)
    overrides: dict[str, dict[str, Override]] = {}
    notices = [Notice("override", "", path.name, warning, False) for warning in table.warnings]
    for row in table.rows:
        typed_id, typed_part, points, sheet, reason = _cells(row, table)
        student_id = class_index.one_with_id(typed_id)
        try:
            if not student_id:
                raise TableError(f"{typed_id!r} does not name one student of this class")
            codes = [
                code for code in class_index.codes_of(student_id) if sheet.upper() in ("", code)
            ]
            if not codes:
                raise TableError(f"{sheet!r} is not the code of a sheet of theirs")
            label = _label(typed_part, codes, class_index)
            override = _override(points, label, Override(0, reason, sheet.upper()), row, table)
            if overrides.setdefault(student_id, {}).setdefault(label, override) != override:
                raise TableError(f"an earlier line already sets {label}; keep only one")
        except TableError as error:
            message = f"Line {row.line} was not applied: {error.cause}."
            notices.append(Notice("override", student_id, path.name, message))
            continue
        if points.startswith("+"):
            message = (
                f"Line {row.line} sets {label} to {override.amount:g} points; it does not add "
                "them. Write the points that it should have, without the +."
            )
            notices.append(Notice("override", student_id, path.name, message))
        elif override.action == "set" and (
            excess := _excess(override.amount, label, codes, record)
        ):
            most, is_far = excess
            message = f"Line {row.line} gives {points} points for {label}, out of {most:.4g}."
            message += " It is applied. Check that it is no typo." * is_far
            notices.append(Notice("override", student_id, path.name, message, is_far))
    return {student_id: own for student_id, own in overrides.items() if own}, notices


def with_override(
    path: Path, class_index: StudentIndex, student_id: str, part: str, cells: Mapping[str, str]
) -> bytes:
    """The file with one row for this student's part, which has `cells`; or with none, if empty."""
    data = content_of(path) or write_table(OVERRIDES_COLUMNS, [])
    table = read_table(data, str(path), is_header=having(*_KEYS))

    def is_theirs(row: Row) -> bool:
        typed_id, typed_part, *_ = _cells(row, table)
        is_same = part in (typed_part.casefold(), read_part_label(typed_part))
        return is_same and class_index.one_with_id(typed_id) == student_id

    new = [{"student id": student_id, "part": part, **cells}] if cells else []
    return with_rows(data, table, list(filter(is_theirs, table.rows)), new)


def _cells(row: Row, table: Table) -> list[str]:
    columns = (table.column(key) for key in (*_KEYS, "sheet", "reason"))
    cells = ["" if column is None else row.cells[column] for column in columns]
    # Commas in a reason that was typed without quotes.
    if table.keys[-1] == "reason":
        cells[-1] = ", ".join([cells[-1], *row.cells[len(table.header) :]])
    return cells


def _label(typed: str, codes: Sequence[str], class_index: StudentIndex) -> str:
    """Of a part on any of these sheets."""
    if typed.casefold() == WHOLE_SHEET:
        return WHOLE_SHEET
    label = read_part_label(typed)
    if not any(label in class_index.sheets[code].parts for code in codes):
        raise TableError(f"their sheet has no part {typed!r}; use a label such as 1a, or `total`")
    return label


def _excess(
    amount: float, label: str, codes: Sequence[str], record: Record
) -> tuple[float, bool] | None:
    """The maximum that `amount` exceeds, if it does, and whether by more than extra credit."""
    points = {
        part.label: part.points
        for code in codes
        for question in record.questions(record.sheets[code])
        for part in question.parts
        if part.name not in record.tasks[question.variant.problem.id].dropped
    }
    points[WHOLE_SHEET] = sum(points.values())
    if (most := points.get(label)) is None or amount <= most + 0.01:
        return None
    return most, amount > most + _EXTRA_CREDIT * (most or points[WHOLE_SHEET]) + 0.01


def _override(text: str, label: str, blank: Override, row: Row, table: Table) -> Override:
    share, is_excuse = _DEDUCTION.fullmatch(text), text.casefold() in _EXCUSED
    if (share or is_excuse) and label != WHOLE_SHEET:
        raise TableError(f"{text!r} goes with the part `total` only")
    if is_excuse:
        return blank._replace(action="excuse")
    if not share:
        return blank._replace(amount=_points(text, blank.reason, row, table))
    if (percent := float(share[1].replace(",", "."))) > 100:
        raise TableError("no more than 100% can be taken off")
    return blank._replace(amount=percent / 100, action="deduct")


def _points(text: str, reason: str, row: Row, table: Table) -> float:
    if not _POINTS.fullmatch(text):
        raise TableError(f"{text!r} is not a number of points, EX, or a deduction such as -10%")
    may_be_split = table.delimiter == "," and text.isdigit() and re.match(r"\d+(,|$)", reason)
    if may_be_split or (table.is_too_wide(row) and table.keys[-1] != "reason"):
        raise TableError("a comma may have split its points; write them with a decimal point")
    return float(text.replace(",", "."))
