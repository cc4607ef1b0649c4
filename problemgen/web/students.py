"""A student's pages."""

from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from problemgen.documents.feedback import feedback_document
from problemgen.documents.solution import solution_document
from problemgen.errors import TableError
from problemgen.web.attachment import attachment
from problemgen.web.filled_form import FilledForm
from problemgen.web.refusals import Refusal
from problemgen.web.sheet_markup import sheet_markup
from problemgen.web.student_access import admit, current_desk, keep_link
from problemgen.workflow.site.desk import Outcome
from problemgen.workflow.site.practice import Practice
from problemgen.workflow.site.typesetting import TYPESETTING, sheet_pdf

blueprint = Blueprint("students", __name__, url_prefix="/a/<name>/<token>")
blueprint.url_value_preprocessor(admit)
blueprint.url_defaults(keep_link)

_PRACTICE = "/practice/<int(min=1, max=999999):number>"


@blueprint.get("/")
def sheet() -> ResponseReturnValue:
    return _sheet_page(request.args.get("did", ""))


@blueprint.post("/")
def submit() -> ResponseReturnValue:
    return _back_to_sheet(current_desk().submit(request.form["sheet"], _answers()))


@blueprint.post("/save")
def save() -> ResponseReturnValue:
    return _back_to_sheet(current_desk().save(request.form["sheet"], _answers()))


@blueprint.post("/autosave")
def autosave() -> ResponseReturnValue:
    desk = current_desk()
    if desk.save(request.form["sheet"], _answers()) != "saved":
        return {}, 409
    return FilledForm(desk.texts, desk.readings()).reading_lines()


@blueprint.post("/upload")
def upload() -> ResponseReturnValue:
    file = request.files["file"]
    try:
        outcome, left_out = current_desk().upload(file.filename or "", file.read())
    except TableError as error:
        return _sheet_page("upload-refused", cause=str(error)), 400
    return _sheet_page("uploaded" if outcome == "saved" else outcome, left_out=left_out)


@blueprint.get("/sheet.pdf")
def pdf() -> ResponseReturnValue:
    return attachment(sheet_pdf(current_desk()), "sheet.pdf")


@blueprint.get("/solution")
def solution() -> ResponseReturnValue:
    desk = current_desk()
    if (result := desk.open_key()) is None:
        raise Refusal(403, "The solutions are not open yet", "Your sheet says when they will be.")
    with TYPESETTING:
        document = feedback_document(desk.paper_of(result.sheet), result, withhold=False)
        return render_template("solution.html", desk=desk, document=document, number=0)


@blueprint.post("/solution")
def give_up_attempts() -> ResponseReturnValue:
    current_desk().give_up_attempts()
    return redirect(url_for(".solution"), 303)


@blueprint.route(_PRACTICE, methods=["GET", "POST"])
def practice(number: int) -> ResponseReturnValue:
    work = _practice(number)
    form = FilledForm(work.texts, work.readings, work.marks(), work.texts)
    with TYPESETTING:
        document = sheet_markup(work.paper)
        return render_template("practice.html", document=document, form=form, number=number)


@blueprint.get(f"{_PRACTICE}/solution")
def practice_solution(number: int) -> ResponseReturnValue:
    paper = _practice(number).paper
    with TYPESETTING:
        document = solution_document(paper)
        return render_template(
            "solution.html", desk=current_desk(), document=document, number=number
        )


def _answers() -> dict[str, str]:
    """A selection has a value for each box that is ticked."""
    return {name: ", ".join(values) for name, values in request.form.lists()}


def _practice(number: int) -> Practice:
    if not current_desk().may_practise:
        raise Refusal(403, "Practice is not open", "If it is offered, it opens with the solutions.")
    return Practice(current_desk(), number, _answers())


def _back_to_sheet(outcome: Outcome) -> ResponseReturnValue:
    return redirect(url_for(".sheet", did=outcome), 303)


def _sheet_page(did: str, **details: Any) -> str:
    desk = current_desk()
    marks, is_closed = desk.marks(), desk.permissions.closed is not None
    form = FilledForm(desk.texts, desk.readings(), marks.parts, desk.last_texts, is_closed)
    with TYPESETTING:
        document = sheet_markup(desk.paper_of(desk.sheet.code))
        return render_template(
            "sheet.html", desk=desk, document=document, form=form, marks=marks, did=did, **details
        )
