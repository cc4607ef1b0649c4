"""The list of assignments."""

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from problemgen.web.instructor.access import current_workspace
from problemgen.workflow.instructor.drafts import draft_titles, issued_from, new_draft

blueprint = Blueprint("home", __name__)


@blueprint.get("/")
def page() -> ResponseReturnValue:
    workspace = current_workspace()
    drafts, sources = draft_titles(workspace), issued_from(workspace)
    return render_template("instructor/home.html", drafts=drafts, sources=sources)


@blueprint.post("/")
def create() -> ResponseReturnValue:
    name = new_draft(current_workspace(), request.form["title"])
    return redirect(url_for("instructor.choose.problems", name=name), 303)
