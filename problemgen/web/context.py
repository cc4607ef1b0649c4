"""What every view can reach."""

from flask import current_app

from problemgen.workflow.site.site import Site


def current_site() -> Site:
    site: Site = current_app.extensions["site"]
    return site
