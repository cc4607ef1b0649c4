"""What the LMS's pages share."""

from collections.abc import Iterator
from contextlib import contextmanager

from flask import current_app, request

from problemgen.exchange.lti.errors import LtiError
from problemgen.web.guards import limit_rate
from problemgen.web.refusals import Refusal
from problemgen.workflow.lti.tool import Tool


def current_tool() -> Tool:
    tool: Tool = current_app.extensions["lti"]
    return tool


def sentences(fault: LtiError | str) -> str:
    text = str(fault)
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?")) else ".")


@contextmanager
def refusing(heading: str) -> Iterator[None]:
    """A class may share one address, so only refusals are counted by it."""
    try:
        yield
    except LtiError as error:
        limit_rate(f"stranger {request.remote_addr}")
        raise Refusal(403, heading, sentences(error)) from None
