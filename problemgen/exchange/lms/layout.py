"""How one system lays out its list of students."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from problemgen.course.students import Student
from problemgen.exchange.mail.addresses import usable_address
from problemgen.exchange.tables.table_file import Row, Table


@dataclass(frozen=True, slots=True)
class Layout:
    """What sets a system's roster apart from a plain one."""

    system: str
    fits: Callable[[Table], bool]
    # Each kind of identifier and its headers, where they are not the usual ones.
    identifiers: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # Takes the system's own marks off a cell, given the kind of identifier that it holds.
    bare_id: Callable[[str, str], str] = lambda kind, cell: cell
    # Turns the system's spelling of a full name into "First Last".
    plain_name: Callable[[str], str] = str
    # A row about the gradebook, which describes nobody.
    is_special: Callable[[Row], bool] = lambda row: False
    is_test_student: Callable[[Student], bool] = lambda student: False
    # Columns known by their place, whatever their language: a role such as `name`, or an id's kind.
    places: Callable[[Table], Mapping[str, int]] = lambda table: {}


def address_column(table: Table) -> int | None:
    """The one column in which most cells are mail addresses."""
    found = [
        place
        for place in range(len(table.header))
        if 2 * sum(bool(usable_address(r.cells[place])) for r in table.rows) > len(table.rows)
    ]
    return found[0] if len(found) == 1 else None
