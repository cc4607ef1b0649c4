"""What the pages before issue read from a request."""

from flask import g, request

from problemgen.web.instructor.access import current_workspace
from problemgen.workflow.instructor.drafts import AssignmentFile, issued_from


def current_file() -> AssignmentFile | None:
    """A folder that an early version issued has no file."""
    workspace = current_workspace()
    path = issued_from(workspace).get(g.name) or workspace.assignment_file(g.name)
    return AssignmentFile(path) if path else None


def asked_numbers() -> int:
    """Which variant of a problem to show, counting from 1."""
    return max(1, request.values.get("numbers", 1, type=int))
