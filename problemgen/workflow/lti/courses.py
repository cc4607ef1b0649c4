"""Which LMS course has which assignment. A role counts only in a course that has it."""

import secrets
from collections.abc import Collection
from os import PathLike

from problemgen.errors import suggest
from problemgen.exchange.lti.claims import Launch
from problemgen.exchange.lti.errors import LtiError
from problemgen.exchange.lti.link_store import Activity, LinkedCourse, LinkStore
from problemgen.exchange.lti.tool_store import ToolStore
from problemgen.workflow.arguments import one_or_several
from problemgen.workflow.lti.register import SECRET_SECONDS, created_store
from problemgen.workflow.site.hosted import Hosted
from problemgen.workflow.site.site import Site


def reachable_assignments(site: Site, launch: Launch) -> dict[str, Hosted]:
    """By name, all that the launch's user may see or change as an instructor.

    They are the assignments that are linked to the launch's course. The course that was last
    given a code for the whole site also has those that are linked to none.
    """
    store = ToolStore(site.root)
    if launch.role != "instructor" or not store.platform_of(launch.course):
        return {}
    is_main, reached = store.is_main_course(launch.course), {}
    for name, hosted in site.assignments().items():
        courses = LinkStore(hosted.folder).courses()
        if launch.course in courses or (is_main and not courses):
            reached[name] = hosted
    return reached


def lti_code(
    directory: str | PathLike[str], assignments: Collection[str] = (), *, every: bool = False
) -> str:
    """A code that gives assignments to the LMS course in which an instructor enters it.

    It works once, within a week. `every` gives all that no other course has, later ones too.
    """
    names = one_or_several(assignments)
    if bool(names) == every:
        raise LtiError("name the assignments, or else give --all")
    site = Site(directory)
    for name in names:
        named_assignment(site, name)
    code = "-".join(secrets.token_hex(2) for _ in range(5))
    created_store(directory).remember("code", _plain(code), names, SECRET_SECONDS)
    return code


def enter_code(site: Site, launch: Launch, code: str) -> None:
    store = ToolStore(site.root)
    names = store.recall("code", _plain(code))
    if names is None or launch.role != "instructor" or not store.use_up("code", _plain(code)):
        raise LtiError("that code was used, is too old, or is mistyped")
    if not names:
        store.set_main_course(launch.course)
    for hosted in filter(None, map(site.get, names)):
        link_course(LinkStore(hosted.folder), launch)
    link_if_reached(site, launch)


def link_if_reached(site: Site, launch: Launch) -> None:
    """An activity that names an assignment links it, if that is its instructor's to link."""
    if hosted := reachable_assignments(site, launch).get(launched_assignment(site, launch)):
        link(site, hosted, launch)


def link(site: Site, hosted: Hosted, launch: Launch) -> None:
    """Keep what the launch says of its course, and that its activity opens this assignment."""
    store, course = LinkStore(hosted.folder), launch.course
    link_course(store, launch)
    if (activity := launch.activity) and not launch.is_choosing:
        if activity.id not in store.activities(course):
            for other in site.assignments().values():
                LinkStore(other.folder).set_activity(course, activity.id, None)
        column_url = launch.grades.lineitem or ""
        store.set_activity(course, activity.id, Activity(activity.id, activity.title, column_url))


def link_course(store: LinkStore, launch: Launch) -> None:
    known = store.courses().get(launch.course)
    roster_url = launch.roster.context_memberships_url or (known.roster_url if known else "")
    store.link(LinkedCourse(launch.course, launch.context.title, roster_url))


def launched_assignment(site: Site, launch: Launch) -> str:
    """The one that the activity names, if it exists, or else the one chosen for it here."""
    if launch.is_choosing or not launch.activity:
        return ""
    chosen = (
        name
        for name, hosted in site.assignments().items()
        if launch.activity.id in LinkStore(hosted.folder).activities(launch.course)
    )
    named = launch.custom.assignment
    return named if named in site.assignments() else next(chosen, "")


def lti_unlink(directory: str | PathLike[str], assignment: str) -> int:
    """Take an assignment from all its LMS courses, and count them. Attempts and sheets stay."""
    store = LinkStore(named_assignment(Site(directory), assignment).folder)
    courses = store.courses()
    for course in courses:
        store.unlink(course)
    return len(courses)


def named_assignment(site: Site, name: str) -> Hosted:
    if not (hosted := site.get(name)):
        cause = f"it has no assignment {name!r}"
        raise LtiError(cause, file=site.root, remedy=suggest(name, site.assignments()))
    return hosted


def _plain(code: str) -> str:
    return "".join(filter(str.isalnum, code)).casefold()
