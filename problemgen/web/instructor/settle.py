"""Settle: what needs attention, one item at a time, and any other correction."""

from functools import partial
from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from problemgen.errors import ProblemgenError
from problemgen.exchange.course_tables.undo import read_history
from problemgen.web.instructor.access import current_hosted
from problemgen.web.instructor.jobs import start_job
from problemgen.workflow.instructor.student_pdfs import student_pdfs
from problemgen.workflow.settle import apply
from problemgen.workflow.settle.change import Change
from problemgen.workflow.settle.evidence import about_part, about_student
from problemgen.workflow.settle.review import review

blueprint = Blueprint("settle", __name__, url_prefix="/a/<name>/settle")

# What a page is about: an item and its place in the list, a student, or a part.
_SUBJECT = ("item", "place", "who", "step")


@blueprint.get("/")
def page() -> ResponseReturnValue:
    folder = current_hosted().folder
    history = read_history(folder)
    return render_template("instructor/settle.html", now=review(folder.root), history=history)


@blueprint.get("/look")
def look(fault: ProblemgenError | None = None) -> ResponseReturnValue:
    now, asked = review(current_hosted().folder.root), request.args
    # What was typed for one item must not be offered for the next.
    place = None if fault else asked.get("place", type=int)
    item = now.item_or_next(asked.get("item", ""), place)
    student = about_student(now, item.notice.student_id if item else asked.get("who", ""))
    part = about_part(now, item.notice.part if item else asked.get("step", ""))
    if not (item or student or part):
        if fault:
            raise fault
        return redirect(url_for(".page", job=asked.get("job")), 303)
    shown = {"item": item, "student": student, "part": part, "fault": fault}
    pdfs = student_pdfs(now, student.result.student.student_id) if student else {}
    page = render_template("instructor/look.html", now=now, pdfs=pdfs, **shown)
    return page, 400 if fault else 200


@blueprint.get("/preview")
def preview() -> ResponseReturnValue:
    change = _change()
    try:
        effect = apply.settle(current_hosted().folder.root, change, dry_run=True)
    except ProblemgenError as error:
        return look(error)
    return render_template("instructor/preview.html", effect=effect, subject=_subject())


@blueprint.post("/confirm")
def confirm() -> ResponseReturnValue:
    root, expect = current_hosted().folder.root, request.form.get("expect")
    job = partial(apply.settle, root, _change(), expect=expect)
    return start_job("Making the change", job, ".look", **_subject())


@blueprint.post("/undo")
def undo() -> ResponseReturnValue:
    job = partial(apply.undo, current_hosted().folder.root, request.form["change"])
    return start_job("Undoing the change", job, ".page")


def _change() -> Change:
    sent = request.values
    fields = (sent.get(name, "") for name in ("action", "student", "part", "value", "reason"))
    action, student, part, value, reason = fields
    items = tuple(sent.get("items", sent.get("item", "")).split())
    return Change(action, student, part, value, reason, sent.get("batch", type=int), items)


def _subject() -> dict[str, Any]:
    return {name: request.values[name] for name in _SUBJECT if request.values.get(name)}
