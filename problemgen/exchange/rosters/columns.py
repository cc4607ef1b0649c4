"""Which columns of a roster hold the ids, the names and the addresses."""

from collections.abc import Sequence
from dataclasses import dataclass

from problemgen.errors import TableError
from problemgen.exchange.lms import blackboard, moodle_worksheet
from problemgen.exchange.lms.layout import Layout, address_column
from problemgen.exchange.tables.table_file import Table, header_key

# Headers as `header_key` spells them, the most telling first.
_HEADERS = {
    "student_number": (
        "student id, studentid, student number, studentnumber, student no, student no., student #, "
        "sid, id number, idnumber, sis user id, orgdefinedid, org defined id, "
        "matriculation number, registration number, roll number, roll no, matrikelnummer, "
        "id nummer, numéro d'identification, numéro d’identification, número de id, id"
    ),
    "username": "username, user name, login, login id, sis login id, netid, net id, user id",
    "email": "email, e mail, email address, e mail address, mail, student email, e mail adresse",
    "name": (
        "full name, fullname, student name, name, student, vollständiger name, nom complet, nom, "
        "nombre completo, nombre"
    ),
    "first": "first name, firstname, given name, given names, forename, first, vorname, prénom",
    "last": (
        "last name, lastname, surname, family name, last, nachname, nom de famille, apellido(s), "
        "apellidos"
    ),
    "role": "role, roles",
}
_KEYS = {role: keys.split(", ") for role, keys in _HEADERS.items()}
_NOT_IDENTIFIERS = ("email", "name", "first", "last", "role")


@dataclass(frozen=True, slots=True)
class Columns:
    """`chosen_id` is the column that the user named for `student_id`."""

    identifiers: dict[str, int]
    chosen_id: int | None
    names: list[int]
    email: int | None
    role: int | None
    notices: list[str]


def is_roster_header(keys: Sequence[str], named: Sequence[str]) -> bool:
    """`named` are the headers that the user gave. A title row may hold one word such as Student."""
    if any(header_key(name) in keys for name in named):
        return True
    if moodle_worksheet.date_columns(keys) or blackboard.has_grade_column(keys):
        return True
    roles = {role for role, known in _KEYS.items() if not set(known).isdisjoint(keys)}
    return len(roles) > 1 or not roles.isdisjoint(["student_number", "username", "email"])


def find_columns(
    table: Table,
    layout: Layout,
    id_column: str | None,
    name_column: str | None,
    email_column: str | None,
) -> Columns:
    notices: list[str] = []
    places = dict(layout.places(table))
    for role, keys in {**_KEYS, **layout.identifiers}.items():
        taken = set(places.values())
        found = [i for key in keys for i, k in enumerate(table.keys) if k == key and i not in taken]
        if found:
            places[role] = found[0]
        if role == "student_number" and len(found) > 1 and not id_column:
            notices.append(
                f"Ids are taken from column {found[0] + 1}, {table.header[found[0]]!r}, and not "
                f"from {table.header[found[1]]!r}. Give --id-column to choose."
            )
    identifiers = {kind: place for kind, place in places.items() if kind not in _NOT_IDENTIFIERS}
    email = table.named_column(email_column) if email_column else places.get("email")
    if email is None and (email := address_column(table)) is not None:
        notices.append(f"Mail addresses are taken from the column {table.header[email]!r}.")
    chosen_id = table.named_column(id_column) if id_column else None
    if chosen_id is not None and chosen_id not in (*identifiers.values(), email):
        identifiers["student_number"] = chosen_id
    if not identifiers and email is None:
        raise TableError(
            "no column holds the students' ids",
            file=table.name,
            remedy=f"Head one student_id, or give --id-column one of: {', '.join(table.header)}.",
        )
    names = _named_names(table, name_column) if name_column else _name_columns(table, places)
    if not names:
        notices.append("No column of names was found. Give --name-column if there is one.")
    return Columns(identifiers, chosen_id, names, email, places.get("role"), notices)


def _name_columns(table: Table, places: dict[str, int]) -> list[int]:
    """Beside only a first or a last name, `Name` is either the other one or the whole."""
    halves = [places[role] for role in ("first", "last") if role in places]
    if len(halves) == 2 or "name" not in places:
        return halves
    whole = places["name"]
    rows = [row.cells for row in table.rows]
    if not halves or 2 * sum(cells[halves[0]] in cells[whole] for cells in rows) > len(rows):
        return [whole]
    return [places[role] for role in ("first", "name", "last") if role in places]


def _named_names(table: Table, names: str) -> list[int]:
    headers = [names] if table.column(names) is not None else names.split("+")
    return [table.named_column(header) for header in headers]
