"""Where an LMS sends people, and registers itself."""

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from problemgen.web.guards import limit_rate
from problemgen.web.lti.context import current_tool, refusing
from problemgen.workflow.lti.register import accept_invitation

blueprint = Blueprint("arrivals", __name__)

_NOT_SIGNED_IN = "You could not be signed in"


@blueprint.get("/keys")
def keys() -> ResponseReturnValue:
    store = current_tool().store
    return store.key.keyset() if store.exists else abort(404)


@blueprint.route("/login", methods=["GET", "POST"])
def login() -> ResponseReturnValue:
    with refusing(_NOT_SIGNED_IN):
        return redirect(current_tool().begin_login(request.values), 303)


@blueprint.post("/launch")
def launch() -> ResponseReturnValue:
    tool = current_tool()
    with refusing(_NOT_SIGNED_IN):
        arrived = tool.accept_launch(
            request.form.get("id_token", ""), request.form.get("state", "")
        )
    limit_rate(f"user {arrived.iss} {arrived.sub}")
    if arrived.role == "instructor":
        token = tool.start_instructor_session(arrived)
        return redirect(url_for("lti.instructors.home", token=token), 303)
    with refusing("Your sheet cannot be opened"):
        hosted, student_id = tool.admit_student(arrived)
    token = hosted.links.start_session(student_id)
    return redirect(url_for("students.sheet", name=hosted.name, token=token), 303)


@blueprint.get("/register/<secret>")
def register(secret: str) -> ResponseReturnValue:
    tool, asked = current_tool(), request.args
    offer = asked.get("openid_configuration", ""), asked.get("registration_token", "")
    with refusing("The tool was not added"):
        platform = accept_invitation(tool.store, tool.site.url, secret, *offer)
    return render_template("lti/registered.html", platform=platform)
