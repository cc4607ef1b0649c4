"""What the LMS's pages share."""

from collections.abc import Iterator
from contextlib import contextmanager

from flask import current_app

from problemgen.exchange.lti.errors import LtiError
from problemgen.web.guards import count_stranger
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
    try:
        yield
    except LtiError as error:
        count_stranger()
        raise Refusal(403, heading, sentences(error)) from None
