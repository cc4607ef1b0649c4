"""Numeric engineering homework with different numbers for every student.

Each command is a function here. These names are the whole public API, with `problemgen.solver`.
They are imported on first use, so that the command line starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from problemgen.errors import (
    AssignmentError,
    FolderError,
    MailError,
    ProblemError,
    ProblemgenError,
    TableError,
    UnitError,
)

if TYPE_CHECKING:
    from problemgen.course.students import Student
    from problemgen.course.submissions import Notice
    from problemgen.exchange.course_tables.term import Total
    from problemgen.exchange.lti.errors import LtiError
    from problemgen.exchange.mail.smtp import MailServer
    from problemgen.grading.results import PartResult, StudentResult
    from problemgen.problems.checks.self_test import Check, PartCheck
    from problemgen.web.server import Serving, serve
    from problemgen.workflow.bank import Listing, list_problems
    from problemgen.workflow.check import check
    from problemgen.workflow.demo import demo
    from problemgen.workflow.export import Exported, export
    from problemgen.workflow.generate import Generated, generate
    from problemgen.workflow.grade import Graded, ScoreChange, grade
    from problemgen.workflow.init import init
    from problemgen.workflow.links import Linked, links
    from problemgen.workflow.lti.courses import lti_code, lti_unlink
    from problemgen.workflow.lti.members import lti_match
    from problemgen.workflow.lti.register import (
        LtiSettings,
        lti_invite,
        lti_register,
        lti_settings,
        lti_unregister,
    )
    from problemgen.workflow.lti.status import LinkStatus, LtiStatus, lti_status, lti_sync
    from problemgen.workflow.preview import Previewed, preview
    from problemgen.workflow.send import Delivery, Mailed, send
    from problemgen.workflow.settle.apply import Effect, settle, undo
    from problemgen.workflow.settle.change import Change
    from problemgen.workflow.settle.review import Item, attention
    from problemgen.workflow.solve import Quantity, Solution, solve
    from problemgen.workflow.totals import Totals, totals
    from problemgen.workflow.validate import PartReading, Validation, validate
    from problemgen.workflow.withdraw import Withdrawn, withdraw

__all__ = [
    "AssignmentError",
    "Change",
    "Check",
    "Delivery",
    "Effect",
    "Exported",
    "FolderError",
    "Generated",
    "Graded",
    "Item",
    "LinkStatus",
    "Linked",
    "Listing",
    "LtiError",
    "LtiSettings",
    "LtiStatus",
    "MailError",
    "MailServer",
    "Mailed",
    "Notice",
    "PartCheck",
    "PartReading",
    "PartResult",
    "Previewed",
    "ProblemError",
    "ProblemgenError",
    "Quantity",
    "ScoreChange",
    "Serving",
    "Solution",
    "Student",
    "StudentResult",
    "TableError",
    "Total",
    "Totals",
    "UnitError",
    "Validation",
    "Withdrawn",
    "attention",
    "check",
    "demo",
    "export",
    "generate",
    "grade",
    "init",
    "links",
    "list_problems",
    "lti_code",
    "lti_invite",
    "lti_match",
    "lti_register",
    "lti_settings",
    "lti_status",
    "lti_sync",
    "lti_unlink",
    "lti_unregister",
    "preview",
    "send",
    "serve",
    "settle",
    "solve",
    "totals",
    "undo",
    "validate",
    "withdraw",
]

_HOMES = {
    "course.students": ("Student",),
    "course.submissions": ("Notice",),
    "exchange.course_tables.term": ("Total",),
    "exchange.lti.errors": ("LtiError",),
    "exchange.mail.smtp": ("MailServer",),
    "grading.results": ("PartResult", "StudentResult"),
    "problems.checks.self_test": ("Check", "PartCheck"),
    "web.server": ("Serving", "serve"),
    "workflow.bank": ("Listing", "list_problems"),
    "workflow.check": ("check",),
    "workflow.demo": ("demo",),
    "workflow.export": ("Exported", "export"),
    "workflow.generate": ("Generated", "generate"),
    "workflow.grade": ("Graded", "ScoreChange", "grade"),
    "workflow.init": ("init",),
    "workflow.links": ("Linked", "links"),
    "workflow.lti.courses": ("lti_code", "lti_unlink"),
    "workflow.lti.members": ("lti_match",),
    "workflow.lti.register": (
        "LtiSettings",
        "lti_invite",
        "lti_register",
        "lti_settings",
        "lti_unregister",
    ),
    "workflow.lti.status": ("LinkStatus", "LtiStatus", "lti_status", "lti_sync"),
    "workflow.preview": ("Previewed", "preview"),
    "workflow.send": ("Delivery", "Mailed", "send"),
    "workflow.settle.apply": ("Effect", "settle", "undo"),
    "workflow.settle.change": ("Change",),
    "workflow.settle.review": ("Item", "attention"),
    "workflow.solve": ("Quantity", "Solution", "solve"),
    "workflow.totals": ("Totals", "totals"),
    "workflow.validate": ("PartReading", "Validation", "validate"),
    "workflow.withdraw": ("Withdrawn", "withdraw"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"problemgen.{module}"), name)
    raise AttributeError(f"module 'problemgen' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
