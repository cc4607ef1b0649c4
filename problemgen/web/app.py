"""The Flask application for a site."""

from functools import cache
from hashlib import sha256
from typing import Any

from flask import Flask, Response, render_template, request, url_for
from jinja2 import ChoiceLoader, FileSystemLoader

from problemgen.documents.wording import points_text
from problemgen.render.html.fonts import font_faces
from problemgen.render.html.setter import html_environment
from problemgen.resources import TEMPLATES
from problemgen.web import guards, instructor, lti, refusals, students
from problemgen.workflow.site.site import Site

_PAGES = TEMPLATES / "site"
_A_YEAR = 365 * 24 * 3600


class _App(Flask):
    def log_exception(self, exc_info: Any) -> None:
        """Flask would log the path, which holds the student's secret."""
        self.logger.error("A request to %s failed.", request.endpoint, exc_info=exc_info)


def create_app(site: Site) -> Flask:
    app = _App(__name__, static_folder=_PAGES / "static")
    app.extensions["site"] = site
    _share_document_macros(app)
    guards.install(app)
    refusals.install(app)
    app.add_url_rule("/", "home", lambda: render_template("home.html"))
    app.add_url_rule("/site.css", "stylesheet", _stylesheet)
    app.register_blueprint(students.blueprint)
    lti.install(app, site)
    instructor.install(app, site)
    return app


def _share_document_macros(app: Flask) -> None:
    documents = html_environment()
    assert documents.loader
    app.jinja_options = {
        "loader": ChoiceLoader([FileSystemLoader(_PAGES), documents.loader]),
        "undefined": documents.undefined,
        "trim_blocks": True,
        "lstrip_blocks": True,
    }
    app.jinja_env.filters.update(documents.filters, points=points_text)
    app.jinja_env.globals.update(
        documents.globals, stylesheet_url=lambda: url_for("stylesheet", v=_styles()[1])
    )


def _stylesheet() -> Response:
    """Its address changes with its content, so a phone fetches the fonts only once."""
    response = Response(_styles()[0], mimetype="text/css")
    response.cache_control.max_age = _A_YEAR
    return response


@cache
def _styles() -> tuple[bytes, str]:
    files = TEMPLATES / "html" / "document.css", _PAGES / "site.css"
    text = "\n".join([font_faces(), *(path.read_text(encoding="utf-8") for path in files)]).encode()
    return text, sha256(text).hexdigest()[:12]
