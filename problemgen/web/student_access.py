"""Who a request is from. The secret in its path is all that says so: there are no cookies."""

from typing import Any

from flask import g

from problemgen.web.context import current_site
from problemgen.web.guards import check_form_key, count_stranger, limit_rate
from problemgen.web.refusals import Refusal
from problemgen.workflow.site.desk import Desk

_NO_LINK = (
    "It may be incomplete, or have expired or been replaced. If you came from your course page, "
    "open the assignment there again. Otherwise ask your instructor for your link."
)
_STALE_FORM = "Nothing was saved or submitted. Open your link again, and send it from there."


def admit(_endpoint: str | None, values: dict[str, Any] | None) -> None:
    """Take the link out of the view's arguments, and set `g.desk` to its student's."""
    assert values is not None
    name, token = values.pop("name"), values.pop("token")
    hosted = current_site().get(name)
    link = hosted.links.find(token) if hosted else None
    if not (hosted and link and hosted.has_student(link.student_id)):
        count_stranger()
        raise Refusal(404, "This link does not work", _NO_LINK)
    limit_rate(f"student {name} {link.student_id}")
    g.link, g.may_be_framed = link, link.expires is not None
    check_form_key(link.form_key, _STALE_FORM)
    g.desk = Desk(hosted, link.student_id)


def keep_link(_endpoint: str, values: dict[str, Any]) -> None:
    """So that `url_for` leads to the same student's pages."""
    if "desk" in g:
        values.setdefault("name", g.desk.hosted.name)
        values.setdefault("token", g.link.token)


def current_desk() -> Desk:
    desk: Desk = g.desk
    return desk
