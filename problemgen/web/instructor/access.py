"""Which instructor a request is from, and which assignment it is about. There are no cookies."""

import re
from hmac import compare_digest
from typing import Any

from flask import Flask, abort, current_app, g, request

from problemgen.exchange.files.limits import FILE_BYTES, MEGABYTE
from problemgen.web.context import current_site
from problemgen.web.guards import check_form_key, count_stranger, form_key_of
from problemgen.web.lti.context import current_tool
from problemgen.web.refusals import Refusal
from problemgen.workflow.instructor.drafts import draft_titles
from problemgen.workflow.instructor.workspace import Workspace
from problemgen.workflow.site.hosted import Hosted

_NO_LINK = (
    "Each start of the site prints a new link for the instructor: use the latest. "
    "If you came from your course page, open the activity there again."
)
_STALE_FORM = "Nothing was changed. Open the page again, and send it from there."
_REMEDIES = {
    413: f"The limit is {FILE_BYTES // MEGABYTE} MB. Go back, and send it in parts.",
    500: "The window in which problemgen serve runs has the details.",
}
_MOST_FIELDS = 10_000


def admit(_endpoint: str | None, values: dict[str, Any] | None) -> None:
    """Take `token` and `name` out of the view's arguments.

    Sets `g.workspace`, `g.name` and `g.title` (or ""), and `g.hosted` (None unless it is issued).
    """
    assert values is not None
    token, name = values.pop("token"), values.pop("name", "")
    if not (workspace := _workspace_of(token)):
        count_stranger()
        raise Refusal(404, "This link does not work", _NO_LINK)
    g.token, g.may_be_framed = token, workspace.launch is not None
    request.max_content_length, request.max_form_parts = FILE_BYTES, _MOST_FIELDS
    request.max_form_memory_size = 2 * MEGABYTE
    g.instructor_remedies = _REMEDIES
    check_form_key(form_key_of(token), _STALE_FORM)
    hosted = workspace.site.get(name) if name in workspace.issued() else None
    title = hosted.record.assignment.title if hosted else name and draft_titles(workspace).get(name)
    if title is None:
        raise Refusal(404, "There is no such assignment", "It may have been renamed or removed.")
    g.workspace, g.name, g.title, g.hosted = workspace, name, title, hosted


def is_instructors_path(app: Flask, path: str) -> bool:
    """Whether a request that is still arriving has the secret of an instructor's link."""
    found = re.search(r"/teach/([\w-]+)/a/", path)
    with app.app_context():
        return bool(found and _workspace_of(found[1]))


def _workspace_of(token: str) -> Workspace | None:
    secret = current_app.config["INSTRUCTOR_SECRET"]
    if compare_digest(token.encode(errors="replace"), secret.encode()):
        return Workspace(current_site())
    launch = current_tool().instructor_launch(token)
    workspace = Workspace(current_site(), launch) if launch else None
    return workspace if workspace and workspace.is_linked else None


def keep_place(endpoint: str, values: dict[str, Any]) -> None:
    """So that `url_for` leads to the same instructor's pages for the same assignment."""
    values.setdefault("token", g.get("token"))
    if current_app.url_map.is_endpoint_expecting(endpoint, "name"):
        values.setdefault("name", g.get("name") or None)


def current_workspace() -> Workspace:
    workspace: Workspace = g.workspace
    return workspace


def current_hosted() -> Hosted:
    """For a page that only an issued assignment has."""
    hosted: Hosted = g.hosted or abort(404)
    return hosted
