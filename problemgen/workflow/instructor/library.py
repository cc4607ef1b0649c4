"""The problems that an instructor can choose from, and those that they write.

A `reference` is a bank problem's id, or the file name of one of their own.
"""

import re
from functools import partial
from pathlib import Path

from problemgen.errors import ProblemError, ProblemgenError
from problemgen.problems.checks.remarks import finding
from problemgen.problems.loading.schema import ProblemKeys
from problemgen.problems.source import Source, bank_files, bank_source, file_source
from problemgen.problems.toml_files import parse_section, parse_toml
from problemgen.resources import TEMPLATES
from problemgen.workflow.bank import Listing, lacks_coolprop, list_problems, search
from problemgen.workflow.instructor.apart import run_for_page
from problemgen.workflow.instructor.saving import NO_FILE, save_text
from problemgen.workflow.instructor.showing import ShownProblem, show
from problemgen.workflow.instructor.workspace import Workspace, new_name

OWN = "own"
_EXAMPLE = TEMPLATES / "init" / "problems" / "my-own.toml"


def find_problems(workspace: Workspace, words: str = "") -> dict[str, dict[str, Listing]]:
    """By topic and then by reference. Their own come first, under the topic `OWN`."""
    own = search(map(_own_source, workspace.problems().values()), None, words)
    topics = {OWN: {f"{each.id}.toml": each for each in own}} if own else {}
    for listing in list_problems(words=words):
        topics.setdefault(listing.topic, {})[listing.id] = listing
    return topics


def waiting_for_coolprop(workspace: Workspace) -> set[str]:
    """The references of the problems that cannot be issued until it is installed."""
    own = {path.name: _own_source(path) for path in workspace.problems().values()}
    sources = {reference: bank_source(reference) for reference in bank_files()} | own
    return {reference for reference, source in sources.items() if lacks_coolprop(source)}


def source_of(workspace: Workspace, reference: str) -> Source | None:
    if reference.endswith(".toml"):
        path = workspace.problems().get(reference.removesuffix(".toml"))
        return file_source(path) if path else None
    return bank_source(reference) if reference in bank_files() else None


def questions_of(source: Source) -> tuple[str, dict[str, str]]:
    """Its title, and in plain text what each part asks. Nothing in the file is run."""
    try:
        keys = parse_section(ProblemKeys, parse_toml(source.text))
    except ProblemgenError:
        return source.id, {}
    return keys.title, {name: _plain(step.ask) for name, step in keys.step.items() if step.ask}


def shown(source: Source, numbers: int, *, checked: bool = False) -> ShownProblem:
    try:
        return run_for_page(partial(show, source, numbers, checked=checked))
    except ProblemgenError as error:
        return ShownProblem(remarks=[finding(error)])


def shown_as_typed(path: Path, text: str, numbers: int) -> ShownProblem:
    """As the file would be shown and checked if `text` were saved in it."""
    source = Source(path.stem, text, file=str(path), folder=path.parent.resolve())
    return shown(source, numbers, checked=True)


def copy_problem(workspace: Workspace, reference: str) -> str:
    """The id of a new problem of their own. With no `reference`, it is a short example."""
    if not (source := source_of(workspace, reference) if reference else file_source(_EXAMPLE)):
        raise ProblemError(f"there is no problem {reference!r}")
    return new_problem(workspace, source.id, source.text)


def new_problem(workspace: Workspace, like: str, text: str) -> str:
    workspace.refuse_if_full()
    folder = workspace.home / "problems"
    taken = [*bank_files(), *(path.stem for path in folder.glob("*"))]
    name = new_name(f"my-{like.removeprefix('my-')}", taken)
    save_text(folder / f"{name}.toml", text, NO_FILE)
    return name


def _own_source(path: Path) -> Source:
    try:
        return file_source(path, OWN)
    except ProblemgenError:
        return Source(path.stem, "", OWN)


def _plain(ask: str) -> str:
    """
    >>> _plain(r"The *head* $H_{1}$ at {{ Q.eq }}")
    'The head H_1 at Q'
    """
    named = re.sub(r"\{\{\s*(\w+)[^{}]*\}\}", r"\1", ask[:500])
    return re.sub(r"\{%.*?%\}|\\(?:mathrm|text)|[$*\\{}]", "", named)
