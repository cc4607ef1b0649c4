"""What an answer file says, before anyone knows whose it is."""

from collections.abc import Sequence

from problemgen.errors import TableError
from problemgen.exchange.downloads import identify_entry
from problemgen.exchange.files.limits import ONE_STUDENT, Limits
from problemgen.exchange.submissions.answers import by_part, by_student
from problemgen.exchange.submissions.answers.entry import Entry
from problemgen.exchange.tables.table_file import Table, read_table

__all__ = ["Entry", "entries", "read_answer_table"]


def read_answer_table(
    data: bytes, name: str, encoding: str | None = None, within: Limits | None = None
) -> Table:
    """`within` a class's limits, a file that an LMS has from one student is held to theirs."""
    within = ONE_STUDENT if within and identify_entry(name) else within
    return read_table(data, name, is_header=_is_header, encoding=encoding, within=within)


def entries(table: Table, timezone: str | None = None) -> list[Entry]:
    """Each student's answers in the table, which has a row for each part or for each student."""
    if by_part.is_header(table.keys):
        found = by_part.entries(table)
    else:
        found = by_student.entries(table, timezone)
    if not found:
        raise TableError("it has a header but no rows of answers", file=table.name)
    return found


def _is_header(keys: Sequence[str]) -> bool:
    return by_part.is_header(keys) or by_student.is_header(keys)
