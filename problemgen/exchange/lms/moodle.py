"""Moodle's participants list and gradebook."""

import re
from collections import Counter

from problemgen.exchange.lms.grades import (
    Column,
    GradeFile,
    Request,
    common_keys,
    encode,
    keyed,
)
from problemgen.exchange.lms.layout import Layout, address_column
from problemgen.exchange.tables.table_file import Table

_KEY_HEADERS = {"student_number": "ID number", "username": "Username", "email": "Email address"}
# The gradebook has first name, last name, ID number, institution and department before this.
_GRADEBOOK_EMAIL = 5


def _is_gradebook(table: Table) -> bool:
    """It ends with the time of the download, in seconds."""
    ends = Counter(row.cells[len(table.header) - 1] for row in table.rows)
    is_stamped = any(
        re.fullmatch(r"\d{10}", end) and 2 * n > ends.total() for end, n in ends.items()
    )
    return is_stamped and address_column(table) == _GRADEBOOK_EMAIL


def _is_english_list(table: Table) -> bool:
    has_names = {"first name", "email address"} <= set(table.keys)
    return has_names and table.column("id number", "groups") is not None


def _has_names_then_address(table: Table) -> bool:
    names = (cell for row in table.rows for cell in row.cells[:2])
    return (address_column(table) or 0) >= 2 and not any(map(str.isdigit, names))


def _places(table: Table) -> dict[str, int]:
    email = address_column(table) or 0
    places = {"first": 0, "last": 1, "email": email}
    is_numbered = email == 3 and any(re.search(r"\d", row.cells[2]) for row in table.rows)
    return places | {"student_number": 2} if is_numbered or _is_gradebook(table) else places


ROSTER = Layout("moodle", fits=_is_english_list)
GRADEBOOK = Layout("moodle", fits=_is_gradebook, places=_places)
# The participants or the gradebook, where no word of the header is known.
TRANSLATED = Layout("moodle", fits=_has_names_then_address, places=_places)


def grade_file(request: Request) -> GradeFile:
    """For the gradebook's CSV import, where one row with an empty key would abort it all."""
    title = request.column or request.title
    column = Column(title, title, request.out_of or request.max_score)
    kinds = common_keys(request.grades, list(_KEY_HEADERS))
    notices = [
        f"The grades are out of {column.maximum:g}, and Moodle does not rescale them. If its "
        "item has another maximum, give that as --out-of."
    ]
    grades = keyed(request.grades, kinds, notices)
    rows = [[*(_KEY_HEADERS[kind] for kind in kinds), title]]
    rows += [[*map(grade.key, kinds), grade.text(column)] for grade in grades]
    return GradeFile(encode(rows), grades, title, notices)
