"""Grade: take in files, see who has handed in, read the report, and export."""

import secrets
from functools import partial

from flask import Blueprint, Response, abort, g, render_template, request
from flask.typing import ResponseReturnValue

from problemgen.errors import ProblemgenError
from problemgen.exchange.files.limits import FILE_BYTES, MEGABYTE
from problemgen.web.attachment import attachment
from problemgen.web.instructor.access import current_hosted
from problemgen.web.instructor.jobs import ended_job, start_job
from problemgen.workflow.instructor import grading
from problemgen.workflow.instructor.grading import Download, Upload
from problemgen.workflow.instructor.student_pdfs import student_pdfs
from problemgen.workflow.settle.review import review

blueprint = Blueprint("grade", __name__, url_prefix="/a/<name>/grade")


@blueprint.get("/")
def page() -> ResponseReturnValue:
    now, fault = None, None
    try:
        now = review(current_hosted().folder.root)
    except ProblemgenError as error:
        # The remedy for lost files is to give them again, here.
        fault = error
    limit = FILE_BYTES // MEGABYTE
    return render_template("instructor/grade.html", now=now, fault=fault, megabytes=limit)


@blueprint.post("/")
def take_in() -> ResponseReturnValue:
    root = current_hosted().folder.root
    return start_job("Grading", partial(grading.grade_uploads, root, _uploads("files")), ".page")


@blueprint.get("/report")
def report() -> ResponseReturnValue:
    now, nonce = review(current_hosted().folder.root), secrets.token_urlsafe(16)
    page = grading.report_of(now, nonce)
    g.nonce = nonce
    return Response(page, mimetype="text/html")


@blueprint.get("/table")
def table() -> ResponseReturnValue:
    name = request.args.get("file", "scores.csv")
    make = grading.TABLES.get(name) or abort(404)
    return attachment(make(review(current_hosted().folder.root)), name)


@blueprint.get("/pdf")
def pdf() -> ResponseReturnValue:
    now = review(current_hosted().folder.root)
    who, what = request.args.get("who", ""), request.args.get("what", "")
    make = student_pdfs(now, who).get(what) or abort(404)
    return attachment(make(), f"{now.record.stems[who]}-{what}.pdf")


@blueprint.get("/export")
def exports() -> ResponseReturnValue:
    now = review(current_hosted().folder.root)
    return render_template("instructor/export.html", now=now)


@blueprint.post("/export")
def export() -> ResponseReturnValue:
    typed = {key: request.form.get(key, "").strip() for key in ("to", "column", "out_of", "zeros")}
    try:
        out_of = float(typed["out_of"]) if typed["out_of"] else None
    except ValueError:
        raise ProblemgenError(f"{typed['out_of']!r} is not a number of points") from None
    job = partial(
        grading.export_afresh,
        current_hosted().folder.root,
        typed["to"],
        _uploads("gradebook"),
        column=typed["column"] or None,
        out_of=out_of,
        zeros=bool(typed["zeros"]),
    )
    return start_job("Exporting", job, ".exports", **typed)


@blueprint.get("/download")
def download() -> ResponseReturnValue:
    job = ended_job()
    if not (job and isinstance(job.result, Download) and job.result.exported.path.is_file()):
        abort(404)
    path = job.result.exported.path
    return attachment(path.read_bytes(), path.name)


def _uploads(field: str) -> list[Upload]:
    return [Upload(f.filename, f.read()) for f in request.files.getlist(field) if f.filename]
