"""The page that says why a request was turned away, and what to do."""

from flask import Flask, current_app, g, render_template
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from problemgen.errors import ProblemgenError

_TRY_AGAIN = "Go back and try again. If it happens again, tell your instructor."
_STANDARD = {
    404: ("There is no such page", "Open the link that your instructor gave you."),
    413: ("That is too large", "The limit is 1 MB. Go back, and choose your answer file."),
    500: ("Something went wrong", _TRY_AGAIN),
}


class Refusal(Exception):
    def __init__(
        self, status: int, heading: str, remedy: str, headers: dict[str, str] | None = None
    ) -> None:
        super().__init__(heading)
        self.status, self.heading, self.remedy = status, heading, remedy
        self.headers = headers or {}


def install(app: Flask) -> None:
    app.register_error_handler(Refusal, _page)
    app.register_error_handler(HTTPException, _standard)
    app.register_error_handler(ProblemgenError, _fault)


def _page(refusal: Refusal) -> ResponseReturnValue:
    # It has nothing to click, and inside an LMS it would otherwise be a blank frame.
    g.may_be_framed = True
    return render_template("refusal.html", refusal=refusal), refusal.status, refusal.headers


def _standard(error: HTTPException) -> ResponseReturnValue:
    status = error.code or 500
    heading, remedy = _STANDARD.get(status, ("That did not work", _TRY_AGAIN))
    if "instructor_remedies" in g:
        remedy = g.instructor_remedies.get(status, "Go back, and open the page again.")
    return _page(Refusal(status, heading, remedy))


def _fault(error: ProblemgenError) -> ResponseReturnValue:
    """Its words are for the instructor, and may quote the folder's files."""
    current_app.logger.error("%s", error)
    return _page(Refusal(503, "The site cannot reach your work just now", _TRY_AGAIN))
