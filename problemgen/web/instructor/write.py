"""Write: a problem's text beside its preview."""

from pathlib import Path
from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from problemgen.errors import ProblemgenError
from problemgen.problems.source import file_source
from problemgen.web.instructor.access import current_workspace
from problemgen.web.instructor.shared import asked_numbers
from problemgen.workflow.instructor import library
from problemgen.workflow.instructor.saving import save_text, version_of

blueprint = Blueprint("write", __name__, url_prefix="/write")


@blueprint.get("/")
def page() -> ResponseReturnValue:
    topics = library.find_problems(current_workspace())
    return render_template("instructor/write.html", topics=topics)


@blueprint.post("/")
def create() -> ResponseReturnValue:
    problem = library.copy_problem(current_workspace(), request.form["problem"])
    return redirect(url_for(".editor", problem=problem), 303)


@blueprint.get("/<problem>")
def editor(problem: str) -> ResponseReturnValue:
    path = _path(problem)
    version = version_of(path)
    return _page("editor", path, file_source(path).text, version=version)


@blueprint.post("/<problem>")
def save(problem: str) -> ResponseReturnValue:
    """A text with mistakes is saved too. One that cannot be saved stays on the page."""
    path, text, version = _path(problem), _typed(), request.form["version"]
    action = request.form.get("action")
    try:
        if action == "save":
            save_text(path, text, version)
        elif action == "copy":
            problem = library.new_problem(current_workspace(), problem, text)
        else:
            return _page("editor", path, text, version=version, is_unsaved=True)
    except ProblemgenError as error:
        return _page("editor", path, text, version=version, is_unsaved=True, fault=error), 409
    return redirect(url_for(".editor", problem=problem, saved=1), 303)


@blueprint.post("/<problem>/preview")
def preview(problem: str) -> ResponseReturnValue:
    return _page("checked", _path(problem), _typed())


def _path(problem: str) -> Path:
    return current_workspace().problems().get(problem) or abort(404)


def _typed() -> str:
    return request.form["text"].replace("\r\n", "\n")


def _page(template: str, path: Path, text: str, **more: Any) -> str:
    numbers = asked_numbers() + (request.form.get("action") == "numbers")
    shown = library.shown_as_typed(path, text, numbers)
    return render_template(
        f"instructor/{template}.html", path=path, text=text, shown=shown, numbers=numbers, **more
    )
