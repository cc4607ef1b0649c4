"""The words of the PDF documents, which are the macros of one template."""

from functools import cache, lru_cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from problemgen.resources import TEMPLATES


@lru_cache(maxsize=4096)
def words(macro: str, *arguments: object) -> str:
    """A macro's text on one line. It is printed as it is, so no argument can act as markup."""
    return " ".join(
        filter(None, getattr(_macros(), macro)(*arguments).replace("\n", " ").split(" "))
    )


@cache
def _macros() -> Any:
    environment = Environment(loader=FileSystemLoader(TEMPLATES), undefined=StrictUndefined)
    return environment.get_template("documents.jinja").module
