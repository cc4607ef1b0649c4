"""What scripts rely on. tests/data/interface.json may grow, but nothing in it may change."""

import dataclasses
import inspect
import json
from pathlib import Path

import click
import pytest

import problemgen
from problemgen import solver
from problemgen.cli import cli

PINNED = Path(__file__).parent / "data/interface.json"


def members(thing):
    """A function's parameters or a result's fields, in order."""
    if dataclasses.is_dataclass(thing):
        return [field.name for field in dataclasses.fields(thing)]
    if hasattr(thing, "_fields"):
        return list(thing._fields)
    parameters = inspect.signature(thing).parameters.values()
    return [
        ("*" if p.kind is p.KEYWORD_ONLY else "") + p.name + ("" if p.default is p.empty else "=")
        for p in parameters
    ]


def spellings(parameter):
    if isinstance(parameter, click.Argument):
        return [parameter.name.upper()]
    choices = getattr(parameter.type, "choices", ())
    return [
        *parameter.opts,
        *parameter.secondary_opts,
        *(f"{parameter.opts[0]}={c}" for c in choices),
    ]


def commands(group, prefix=""):
    for name, command in group.commands.items():
        yield prefix + name, [text for each in command.params for text in spellings(each)]
        if isinstance(command, click.Group):
            yield from commands(command, f"{name} ")


def interface(course):
    course.grade(course.answer("s1"))
    tables = [*course.out.glob("*/*.csv"), course.out / "students/s1/answers.csv"]
    return {
        "api": {name: members(getattr(problemgen, name)) for name in problemgen.__all__},
        "solver": {name: members(getattr(solver, name)) for name in solver.__all__},
        "columns": {p.name: p.read_text("utf-8-sig").splitlines()[0].split(",") for p in tables},
        "commands": dict(commands(cli)),
        "bank": {listing.id: list(listing.parts) for listing in problemgen.list_problems()},
    }


@pytest.mark.parametrize("section", ["api", "solver", "columns", "commands", "bank"])
def test_nothing_is_lost_or_moved_and_all_that_is_new_is_pinned(issued, section):
    assert interface(issued)[section] == json.loads(PINNED.read_text())[section]
