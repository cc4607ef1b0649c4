"""The page with a progress bar, which any long job shows. It needs no script."""

from collections.abc import Callable
from typing import Any

from flask import Blueprint, current_app, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from problemgen.web.instructor.access import current_workspace
from problemgen.web.refusals import Refusal
from problemgen.workflow.instructor.jobs import Job, Jobs

blueprint = Blueprint("jobs", __name__, url_prefix="/a/<name>/jobs")

_WAIT_SECONDS = 0.7


def start_job(
    title: str, function: Callable[..., Any], then: str, **values: Any
) -> ResponseReturnValue:
    """Run `function(progress=...)` apart, and then open the endpoint `then` with `values`."""
    endpoint = f"{request.blueprint}{then}" if then.startswith(".") else then
    job = Job(current_workspace().owner, g.name, title, (endpoint, values))
    _jobs().start(job, function)
    return redirect(url_for("instructor.jobs.page", job=job.id), 303)


def ended_job() -> Job | None:
    """The job that led to this page, with its `result` or its `error`."""
    job = _job(request.args.get("job", ""))
    return job if job and job.ended.is_set() else None


def for_layout() -> dict[str, Job | None]:
    if "workspace" not in g:
        return {}
    return {"ended_job": ended_job(), "running_job": _jobs().running(g.name)}


@blueprint.get("/<job>")
def page(job: str) -> ResponseReturnValue:
    if not (found := _job(job)):
        raise Refusal(404, "This page has expired", "Go back to the assignment.")
    if found.ended.wait(_WAIT_SECONDS):
        endpoint, values = found.then
        return redirect(url_for(endpoint, job=job, **values), 303)
    return render_template("instructor/job.html", job=found), {"Refresh": "1"}


def _job(job_id: str) -> Job | None:
    job = _jobs().get(current_workspace().owner, job_id)
    return job if job and job.name == g.name else None


def _jobs() -> Jobs:
    jobs: Jobs = current_app.extensions["jobs"]
    return jobs
