"""settled.csv: rows of attention.csv that a person has looked at, and left as they are."""

from collections.abc import Iterable, Mapping, Sequence
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from problemgen.course.notices import SAID_ONCE
from problemgen.course.submissions import Notice, Submission
from problemgen.exchange.course_tables.grades import ATTENTION_COLUMNS
from problemgen.exchange.files.whole_file import content_of
from problemgen.exchange.tables.editing import with_rows
from problemgen.exchange.tables.table_file import Table, having, header_key, read_table, write_table

_KEYS = tuple(map(header_key, ATTENTION_COLUMNS))
# These have one remedy, and scores stay in doubt without it.
_MUST_BE_MENDED = (*SAID_ONCE, "key")


class Settled(NamedTuple):
    """Digests of the answers that each row was settled for. An empty one fits any.

    A row is known by its message, and by its part if it has one: a message's counts may change.
    """

    answers: Mapping[tuple[str, ...], set[str]]

    def is_open(self, work: Sequence[Submission], notice: Notice) -> bool:
        keys = (_text((*notice[:3], what)) for what in (notice.message, notice.part) if what)
        seen = {digest for key in keys for digest in self.answers.get(key, ())}
        return not (seen and may_be_left(notice) and seen & {"", answers_digest(work, notice)})


def may_be_left(notice: Notice) -> bool:
    return notice.kind not in _MUST_BE_MENDED


def answers_digest(work: Sequence[Submission], notice: Notice) -> str:
    """New work from the student opens the matter again. A spreadsheet takes it for text."""
    own = [sorted(each.answers.items()) for each in work if each.student_id == notice.student_id]
    typed = sorted([(label, each.text, each.unit) for label, each in one] for one in own)
    return "x" + sha256(ascii(typed).encode()).hexdigest()[:10]


def read_settled(path: Path, data: bytes | None = None) -> Settled:
    """`data` stands in for the file's content."""
    answers: dict[tuple[str, ...], set[str]] = {}
    if data := content_of(path) if data is None else data:
        table = _table(data, path)
        for row in table.rows:
            cells = dict(zip(table.keys, row.cells, strict=False))
            *about, message = (cells[key] for key in _KEYS)
            for what in (message, cells.get("part", "")):
                answers.setdefault(_text((*about, what)), set()).add(cells.get("answers", ""))
    return Settled(answers)


def with_settled(path: Path, notices: Iterable[Notice], work: Sequence[Submission]) -> bytes:
    data = content_of(path) or write_table([*ATTENTION_COLUMNS, "part", "answers"], [])
    rows = [
        dict(
            zip(_KEYS, _text(each[: len(_KEYS)]), strict=True),
            part=each.part,
            answers=answers_digest(work, each),
        )
        for each in notices
    ]
    return with_rows(data, _table(data, path), [], rows)


def _table(data: bytes, path: Path) -> Table:
    return read_table(data, str(path), is_header=having(*_KEYS))


def _text(cells: Iterable[object]) -> tuple[str, ...]:
    """As it comes back from a CSV."""
    return tuple(" ".join(str(cell).encode(errors="replace").decode().split()) for cell in cells)
