"""Issue: from a roster to the sheets, and the ways to hand them out."""

from functools import partial
from urllib.parse import urlsplit

from flask import Blueprint, abort, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from problemgen.exchange.loopback import is_loopback
from problemgen.web.attachment import attachment
from problemgen.web.instructor.access import current_hosted, current_workspace
from problemgen.web.instructor.jobs import start_job
from problemgen.web.instructor.shared import current_file
from problemgen.workflow.instructor import issuing
from problemgen.workflow.instructor.hand_out import MADE_ON_DEMAND, handout_files, make_handout

blueprint = Blueprint("issue", __name__, url_prefix="/a/<name>/issue")


@blueprint.get("/")
def page() -> ResponseReturnValue:
    workspace = current_workspace()
    roster = issuing.dropped_roster(workspace, g.name, request.args)
    if g.hosted:
        return render_template(
            "instructor/issued.html",
            roster=roster,
            system=issuing.roster_system(g.hosted.folder),
            is_local=is_loopback(urlsplit(workspace.site.url).hostname),
        )
    file = current_file() or abort(404)
    return render_template(
        "instructor/issue.html",
        roster=roster,
        file=file,
        outline=file.outline(checked=True),
        earlier=issuing.earlier_rosters(workspace),
    )


@blueprint.post("/roster")
def roster() -> ResponseReturnValue:
    if "earlier" in request.form:
        issuing.reuse_roster(current_workspace(), g.name, request.form["earlier"])
    elif "lms" in request.form:
        issuing.fetch_roster(current_workspace(), g.name)
    else:
        file = request.files["file"]
        issuing.drop_roster(current_workspace(), g.name, file.filename or "", file.read())
    return redirect(url_for(".page", _anchor="roster"), 303)


@blueprint.post("/")
def start() -> ResponseReturnValue:
    job = issuing.issuing_job(current_workspace(), g.name, request.form)
    return start_job("Issuing the sheets", job, ".page", **issuing.how_to_read(request.form))


@blueprint.post("/files/<file>")
def make(file: str) -> ResponseReturnValue:
    if file not in MADE_ON_DEMAND:
        abort(404)
    job = partial(make_handout, current_hosted().folder.root, file)
    return start_job(f"Making {file}", job, ".page", made=file)


@blueprint.get("/files/<file>")
def download(file: str) -> ResponseReturnValue:
    path = handout_files(current_hosted().folder).get(file) or abort(404)
    return attachment(path, file)
