"""The instructor's pages: a blueprint for each, behind one guard."""

import secrets

from flask import Blueprint, Flask, g, render_template
from flask.typing import ResponseReturnValue

from problemgen.errors import ProblemgenError
from problemgen.web.instructor import (
    access,
    choose,
    filters,
    grade,
    home,
    issue,
    jobs,
    settle,
    write,
)
from problemgen.workflow.instructor.jobs import Jobs
from problemgen.workflow.site.site import Site

_PAGES = (home, jobs, choose, issue, write, grade, settle)


def install(app: Flask, site: Site) -> None:
    """The secret of the instructor's link lasts as long as the application."""
    app.config["INSTRUCTOR_SECRET"] = secrets.token_hex(16)
    app.extensions["jobs"] = Jobs(after_each=site.tick)
    blueprint = Blueprint("instructor", __name__, url_prefix="/teach/<token>")
    blueprint.url_value_preprocessor(access.admit)
    blueprint.url_defaults(access.keep_place)
    blueprint.register_error_handler(ProblemgenError, _fault)
    app.jinja_env.filters.update(plain=filters.plain, counted=filters.counted, topic=filters.topic)
    blueprint.context_processor(jobs.for_layout)
    for page in _PAGES:
        blueprint.register_blueprint(page.blueprint)
    app.register_blueprint(blueprint)


def link(app: Flask, url: str) -> str:
    return f"{url}/teach/{app.config['INSTRUCTOR_SECRET']}/"


def _fault(error: ProblemgenError) -> ResponseReturnValue:
    if "workspace" not in g:
        # It arose before we knew who asks, and its words may quote the folder's files.
        raise error
    return render_template("instructor/fault.html", fault=error), 400
