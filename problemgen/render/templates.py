"""The Jinja settings for HTML, in which users' text stays text."""

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from problemgen.resources import TEMPLATES


def html_templates(folder: str) -> Environment:
    return Environment(
        loader=FileSystemLoader(TEMPLATES / folder),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
