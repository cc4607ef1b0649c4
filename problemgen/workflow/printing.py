"""The class's sheets as they would be handed out today."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING

from problemgen.course.paper import Paper
from problemgen.course.record import Record
from problemgen.course.transaction import Draft

if TYPE_CHECKING:
    from problemgen.render.pdf.tags import Page


def current_papers(as_issued: Record, amended: Record) -> dict[str, Paper]:
    """By student id, without the dropped. Of the amendments, a sheet shows only a new deadline."""
    record = replace(
        as_issued, assignment=replace(as_issued.assignment, due=amended.assignment.due)
    )
    return {
        student_id: record.paper(record.current_sheet(student_id))
        for student_id in record.students
        if student_id not in amended.dropped
    }


def finish_sheets(draft: Draft, sheets: Iterable[Sequence["Page"]], *, printing: bool) -> None:
    """Wait for every file that was ordered, and gather the sheets in print.pdf if `printing`."""
    remaining = iter(sheets)
    if printing and (first := next(remaining, None)):
        from problemgen.render.pdf.file import write_print_file

        with draft.path(draft.folder.print_file).open("wb") as file:
            write_print_file(chain([first], remaining), file)
    elif printing:
        draft.remove(draft.folder.print_file)
    else:
        list(remaining)
