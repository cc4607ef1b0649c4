"""Making and changing an assignment file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import tomlkit

from problemgen.course.assignment_file import EntryKeys
from problemgen.course.record import Record
from problemgen.errors import AssignmentError, ProblemgenError
from problemgen.problems.toml_files import located, parse_section, parse_toml, read_text
from problemgen.workflow.instructor.apart import run_for_page
from problemgen.workflow.instructor.entry_order import rearranged
from problemgen.workflow.instructor.library import questions_of, source_of
from problemgen.workflow.instructor.saving import NO_FILE, refuse_changed, save_text, version_of
from problemgen.workflow.instructor.settings import (
    Table,
    apply_settings,
    converted,
    number,
    put,
    setting_texts,
)
from problemgen.workflow.instructor.showing import Outline, outline
from problemgen.workflow.instructor.workspace import RESERVED, Workspace, new_name

_OWN_FOLDER = "problems/"


@dataclass(frozen=True)
class Entry:
    """`titles` has its problems by reference. A student gets one of them."""

    keys: EntryKeys
    titles: dict[str, str]
    questions: dict[str, str]


class AssignmentFile:
    """The file as it reads now. A change is saved only if the file is still this `version`."""

    def __init__(self, path: Path) -> None:
        self.path, self.version = path, version_of(path)
        self.text = read_text(path, AssignmentError)
        with located(AssignmentError, str(path)):
            self.data = parse_toml(self.text)
        self.settings = setting_texts(self.data)

    def entries(self, workspace: Workspace) -> list[Entry]:
        entries, listed = [], self.data.get("problems", [])
        for position, table in enumerate(listed if isinstance(listed, list) else [listed], 1):
            with located(AssignmentError, str(self.path), f"problems[{position}]"):
                entries.append(_entry(workspace, parse_section(EntryKeys, table)))
        return entries

    def references(self, workspace: Workspace) -> list[str]:
        return [reference for entry in self.entries(workspace) for reference in entry.titles]

    def outline(self, *, checked: bool = False) -> Outline:
        if not self.data.get("problems"):
            return Outline()
        try:
            return run_for_page(partial(outline, self.path, checked=checked), seconds=60)
        except ProblemgenError as error:
            return Outline(error)

    def add(self, workspace: Workspace, reference: str) -> None:
        if not source_of(workspace, reference):
            raise AssignmentError(f"there is no problem {reference!r}")
        if reference not in self.references(workspace):
            is_own = reference.endswith(".toml")
            entry = {"path": _OWN_FOLDER + reference} if is_own else {"id": reference}
            order = range(len(self.entries(workspace)))
            save_text(self.path, rearranged(self.text, order, entry), self.version)

    def change(self, form: Mapping[str, str], entries: Sequence[Entry] = ()) -> str:
        """Save the Choose page's form, and give the file's new version.

        Beside the settings it has `N.points`, `N.ask.PART` and `N.points.PART` for the entry at
        each position N, and perhaps the position of one to `remove` or to move `up`.
        """
        refuse_changed(self.path, form.get("version", ""))
        document = tomlkit.parse(self.text)
        apply_settings(document, self.data, form)
        tables: Any = document.get("problems")
        for position, entry in enumerate(entries):
            start = f"{position}."
            own = {key.removeprefix(start): form[key] for key in form if key.startswith(start)}
            if own and form.get("remove") != str(position):
                _apply_entry(tables[position], entry, own, f"problem {position + 1}")
        text, order = document.as_string(), _order(len(entries), form)
        if order != [*range(len(entries))]:
            text = rearranged(text, order)
        return self.version if text == self.text else save_text(self.path, text, self.version)


def new_draft(workspace: Workspace, title: str) -> str:
    """Its name. Issued folders share one place, so an LMS course's names end in its own mark."""
    workspace.refuse_if_full()
    if not (title := title.strip()):
        raise AssignmentError("an assignment needs a title")
    taken = [path.stem for home in (workspace.site.root, workspace.home) for path in home.glob("*")]
    name = new_name(title, [*taken, *RESERVED], workspace.owner and f"-{workspace.owner[:6]}")
    keys = {"title": title}
    if workspace.launch:
        keys |= {"course": workspace.launch.context.title, "hand_in": "online"}
    save_text(workspace.home / f"{name}.toml", tomlkit.dumps(keys), NO_FILE)
    return name


def draft_titles(workspace: Workspace) -> dict[str, str]:
    """By name, of the assignment files that have not been issued under that name."""
    titles, issued = {}, workspace.issued()
    for name, path in workspace.assignment_files().items():
        try:
            file = AssignmentFile(path)
            title = "" if "step" in file.data else file.settings["title"] or name
        except ProblemgenError:
            title = name
        if title and name not in issued:
            titles[name] = title
    return titles


def issued_from(workspace: Workspace) -> dict[str, Path]:
    """The file of each issued folder that has another name, as `generate --out` allows.

    It is known by its title and its problems, since its settings may have been edited.
    """
    files, issued, found = workspace.assignment_files(), workspace.issued(), {}
    spare = [path for name, path in files.items() if name not in issued]
    for name in issued.keys() - files.keys():
        hosted = issued[name]
        if alike := [path for path in spare if _sets_the_same(workspace, path, hosted.record)]:
            kept = version_of(hosted.folder.assignment)
            found[name] = next((path for path in alike if version_of(path) == kept), alike[0])
    return found


def _sets_the_same(workspace: Workspace, path: Path, record: Record) -> bool:
    try:
        file = AssignmentFile(path)
        if file.settings["title"].strip() != record.assignment.title:
            return False
        return {Path(each).stem for each in file.references(workspace)} == record.tasks.keys()
    except ProblemgenError:
        return False


def _entry(workspace: Workspace, keys: EntryKeys) -> Entry:
    titles: dict[str, str] = {}
    questions: dict[str, str] = {}
    for written in keys.pick or [keys.path or keys.id or ""]:
        reference = written.removeprefix(_OWN_FOLDER)
        if reference == written and (keys.path or written.endswith(".toml")):
            # A file that a person keeps elsewhere has no page of its own.
            reference = f"./{written}"
        source = source_of(workspace, reference)
        titles[reference], questions = questions_of(source) if source else (written, {})
    return Entry(keys, titles, {} if keys.pick else questions)


def _apply_entry(table: Table, entry: Entry, form: Mapping[str, str], place: str) -> None:
    put(table, "points", converted(number, form.get("points", ""), place))
    if not entry.questions:
        return
    asked = [name for name in entry.questions if f"ask.{name}" in form]
    if not asked:
        remedy = "Tick at least one part, or remove the problem."
        raise AssignmentError("no part is asked", place=place, remedy=remedy)
    if set(asked) != set(entry.keys.parts or entry.questions):
        put(table, "parts", None if asked == [*entry.questions] else asked)
    for name in entry.questions:
        points = converted(number, form.get(f"points.{name}", ""), place)
        if points != (entry.keys.part[name].points if name in entry.keys.part else None):
            _put_part_points(table, name, points)


def _put_part_points(table: Table, name: str, points: float | None) -> None:
    if "part" not in table:
        table["part"] = tomlkit.inline_table()
    if name not in table["part"]:
        table["part"][name] = tomlkit.inline_table()
    put(table["part"][name], "points", points)
    if not table["part"][name]:
        del table["part"][name]
    if not table["part"]:
        del table["part"]


def _order(count: int, form: Mapping[str, str]) -> list[int]:
    order = [position for position in range(count) if str(position) != form.get("remove")]
    for place in range(1, len(order)):
        if str(place) == form.get("up"):
            order[place - 1 : place + 1] = order[place], order[place - 1]
    return order
