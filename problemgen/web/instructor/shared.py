"""What the pages before issue read from a request."""

from flask import g, request

from problemgen.web.instructor.access import current_workspace
from problemgen.workflow.instructor.drafts import AssignmentFile


def current_file() -> AssignmentFile | None:
    """Sets `g.title` for the layout. A folder that an early version issued has no file."""
    if not (path := current_workspace().assignment_file(g.name)):
        return None
    file = AssignmentFile(path)
    g.title = file.settings["title"]
    return file


def asked_numbers() -> int:
    """Which variant of a problem to show, counting from 1."""
    return max(1, request.values.get("numbers", 1, type=int))
