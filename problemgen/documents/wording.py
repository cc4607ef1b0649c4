"""The words of the documents, which are the macros of one template."""

from functools import cache, lru_cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from problemgen.resources import TEMPLATES
from problemgen.units import format_number


@lru_cache(maxsize=4096)
def words(macro: str, *arguments: object) -> str:
    """A macro's text on one line. It is printed as it is, so no argument can act as markup."""
    return " ".join(
        filter(None, getattr(_macros(), macro)(*arguments).replace("\n", " ").split(" "))
    )


def points_text(points: float) -> str:
    """Points to two decimals at the most."""
    return format_number(round(points, 2))


def page_number_format() -> str:
    return words("page", "{}", "{}")


@cache
def _macros() -> Any:
    environment = Environment(loader=FileSystemLoader(TEMPLATES), undefined=StrictUndefined)
    return environment.get_template("documents.jinja").module
