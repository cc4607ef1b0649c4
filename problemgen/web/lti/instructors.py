"""An instructor's pages in the LMS: choosing an assignment, and watching over its grades."""

from typing import Any

from flask import Blueprint, abort, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from problemgen.exchange.lti.errors import LtiError
from problemgen.exchange.lti.grade_queue import GradeQueue
from problemgen.exchange.lti.launch import AGAIN
from problemgen.exchange.lti.link_store import LinkStore
from problemgen.exchange.lti.transport import origin
from problemgen.web.guards import check_form_key, count_stranger, form_key_of, limit_rate
from problemgen.web.lti.context import current_tool, sentences
from problemgen.web.refusals import Refusal
from problemgen.workflow.instructor.workspace import Workspace
from problemgen.workflow.lti.courses import (
    enter_code,
    launched_assignment,
    link,
    reachable_assignments,
)
from problemgen.workflow.lti.members import settle_in_course
from problemgen.workflow.lti.status import link_status, read_lms_roster
from problemgen.workflow.site.hosted import Hosted

blueprint = Blueprint("instructors", __name__, url_prefix="/course/<token>")


@blueprint.url_value_preprocessor
def _admit(_endpoint: str | None, values: dict[str, Any] | None) -> None:
    """Set `g.launch` to the launch that began this session, and `g.reached` to its assignments."""
    assert values is not None
    tool, token = current_tool(), values.pop("token")
    if not (launch := tool.instructor_launch(token)):
        count_stranger()
        raise Refusal(404, "This page has expired", AGAIN)
    limit_rate(f"user {launch.iss} {launch.sub}")
    g.launch, g.token, g.reached = launch, token, reachable_assignments(tool.site, launch)
    g.has_share = Workspace(tool.site, launch).is_linked
    check_form_key(form_key_of(token), AGAIN)


@blueprint.url_defaults
def _keep_token(_endpoint: str, values: dict[str, Any]) -> None:
    values.setdefault("token", g.get("token"))


@blueprint.errorhandler(LtiError)
def _show_fault(error: LtiError) -> ResponseReturnValue:
    return _page(fault=sentences(error)), 400


@blueprint.get("/")
def home() -> ResponseReturnValue:
    return _page()


@blueprint.post("/code")
def code() -> ResponseReturnValue:
    enter_code(current_tool().site, g.launch, request.form["code"])
    return _done("code")


@blueprint.post("/choose")
def choose() -> ResponseReturnValue:
    tool, hosted = current_tool(), g.reached.get(request.form["assignment"]) or abort(404)
    link(tool.site, hosted, g.launch)
    if not g.launch.is_choosing:
        return _done("chosen")
    address, choice = g.launch.choice.deep_link_return_url, tool.signed_choice(g.launch, hosted)
    g.form_action = [origin(address)]
    return render_template("lti/chosen.html", hosted=hosted, address=address, choice=choice)


@blueprint.post("/roster")
def roster() -> ResponseReturnValue:
    read_lms_roster(current_tool().site, _opened() or abort(404), g.launch.course)
    return _done("roster")


@blueprint.post("/match")
def match() -> ResponseReturnValue:
    student = None if "new" in request.form else request.form["student"]
    settle_in_course(_opened() or abort(404), g.launch.course, request.form["user"], student)
    return _done("match")


@blueprint.post("/retry")
def retry() -> ResponseReturnValue:
    GradeQueue(LinkStore((_opened() or abort(404)).folder)).hurry(g.launch.course)
    return _done("retry")


@blueprint.post("/forget")
def forget() -> ResponseReturnValue:
    store = LinkStore((_opened() or abort(404)).folder)
    store.set_activity(g.launch.course, request.form["activity"], None)
    return _done("forget")


def _opened() -> Hosted | None:
    """The activity's assignment, if this course has it."""
    site = current_tool().site
    name = launched_assignment(site, g.launch)
    hosted = site.get(name) if name in g.reached else None
    return hosted if hosted and g.launch.course in LinkStore(hosted.folder).courses() else None


def _done(did: str) -> ResponseReturnValue:
    return redirect(url_for(".home", did=did), 303)


def _page(fault: str = "") -> str:
    shown = {"fault": fault, "did": request.args.get("did", "")}
    if not (hosted := _opened()):
        return render_template("lti/choose.html", **shown)
    status = link_status(hosted, g.launch.course)
    return render_template("lti/status.html", record=hosted.record, status=status, **shown)
