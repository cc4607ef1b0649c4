"""Choose: an assignment's problems, points and settings."""

from functools import partial
from typing import Any
from zoneinfo import available_timezones

from flask import Blueprint, abort, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from problemgen.errors import ProblemgenError
from problemgen.web.instructor.access import current_hosted, current_workspace
from problemgen.web.instructor.jobs import start_job
from problemgen.web.instructor.shared import asked_numbers, current_file
from problemgen.workflow.instructor.drafts import AssignmentFile
from problemgen.workflow.instructor.issuing import revise
from problemgen.workflow.instructor.library import (
    find_problems,
    shown,
    source_of,
    waiting_for_coolprop,
)
from problemgen.workflow.instructor.saving import ChangedMeanwhile, version_of

blueprint = Blueprint("choose", __name__, url_prefix="/a/<name>/choose")

_THEN = {"add": ".problems", "issue": "instructor.issue.page"}


@blueprint.get("/")
def page() -> ResponseReturnValue:
    return _page()


@blueprint.post("/")
def save() -> ResponseReturnValue:
    file, form = current_file() or abort(404), request.form.to_dict()
    if g.hosted:
        job = partial(revise, file.path, g.hosted.folder.root, form)
        return start_job("Remaking the sheets", job, ".page")
    try:
        file.change(form, file.entries(current_workspace()))
    except ChangedMeanwhile as error:
        return _page(fault=error), 409
    except ProblemgenError as error:
        return _page(fault=error, typed=form), 400
    then = _THEN.get(form.get("then", ""))
    return redirect(url_for(then) if then else url_for(".page", saved=1), 303)


@blueprint.get("/problems")
def problems() -> ResponseReturnValue:
    workspace = current_workspace()
    topics = find_problems(workspace, request.args.get("words", ""))
    chosen = _draft().references(workspace)
    lacking = waiting_for_coolprop(workspace)
    return render_template(
        "instructor/problems.html", topics=topics, chosen=chosen, lacking=lacking
    )


@blueprint.post("/problems")
def add() -> ResponseReturnValue:
    reference, words = request.form["problem"], request.form.get("words") or None
    _draft().add(current_workspace(), reference)
    return redirect(url_for(".problems", words=words, _anchor=f"problem-{reference}"), 303)


@blueprint.get("/problems/<problem>")
def problem(problem: str) -> ResponseReturnValue:
    workspace, numbers = current_workspace(), asked_numbers()
    source = source_of(workspace, problem) or abort(404)
    return render_template(
        "instructor/problem.html",
        reference=problem,
        shown=shown(source, numbers),
        numbers=numbers,
        is_chosen=problem in _draft().references(workspace),
    )


def _draft() -> AssignmentFile:
    if g.hosted:
        abort(redirect(url_for(".page"), 303))
    return current_file() or abort(404)


def _page(**shown: Any) -> str:
    file = current_file()
    shown |= {"file": file, "zones": sorted(available_timezones())}
    if g.hosted or not file:
        kept = version_of(current_hosted().folder.assignment)
        return render_template("instructor/chosen.html", issued_version=kept, **shown)
    entries = file.entries(current_workspace())
    return render_template(
        "instructor/choose.html", entries=entries, outline=file.outline(), **shown
    )
