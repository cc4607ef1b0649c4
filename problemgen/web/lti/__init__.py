"""The pages that an LMS opens."""

from flask import Blueprint, Flask, g

from problemgen.web.lti import arrivals, instructors
from problemgen.web.lti.context import sentences
from problemgen.workflow.lti.tool import Tool
from problemgen.workflow.site.site import Site


def install(app: Flask, site: Site) -> None:
    app.extensions["lti"] = Tool(site)
    blueprint = Blueprint("lti", __name__, url_prefix="/lti")
    blueprint.before_request(_allow_frames)
    blueprint.register_blueprint(arrivals.blueprint)
    blueprint.register_blueprint(instructors.blueprint)
    blueprint.add_app_template_filter(sentences)
    app.register_blueprint(blueprint)


def _allow_frames() -> None:
    """A page that can do anything has a secret address, so a stranger cannot frame it."""
    g.may_be_framed = True
