"""How things stand between the site and its LMS courses, and bringing them up to date."""

from dataclasses import dataclass
from os import PathLike
from typing import NamedTuple

from problemgen.course.students import Student
from problemgen.errors import listed
from problemgen.exchange.lti.errors import LtiError
from problemgen.exchange.lti.grade_queue import GradeQueue
from problemgen.exchange.lti.link_store import Activity, LinkStore, Member
from problemgen.exchange.lti.platform import LmsCourse, LmsUser, Platform
from problemgen.exchange.lti.tool_store import ToolStore
from problemgen.workflow.lti.grades import GradeSender, is_held_back
from problemgen.workflow.lti.members import admit
from problemgen.workflow.site.hosted import Hosted
from problemgen.workflow.site.site import Site


class UnsentGrade(NamedTuple):
    """`fault` is empty before the first try."""

    user: LmsUser
    points: float | None
    maximum: float
    tries: int
    fault: str


@dataclass(frozen=True)
class LinkStatus:
    """An assignment in one course. `unmatched` students are nobody in the LMS, so get no grade."""

    assignment: str
    course: str
    activities: tuple[Activity, ...]
    members: tuple[Member, ...]
    unmatched: tuple[Student, ...]
    sent: int
    unsent: tuple[UnsentGrade, ...]
    notices: tuple[str, ...]

    @property
    def doubtful(self) -> tuple[Member, ...]:
        return tuple(member for member in self.members if member.match.doubt)


@dataclass(frozen=True)
class LtiStatus:
    platforms: tuple[Platform, ...]
    links: tuple[LinkStatus, ...]
    notices: tuple[str, ...] = ()


def lti_status(directory: str | PathLike[str]) -> LtiStatus:
    """The LMSs that are registered, and each assignment in each course that has it."""
    return _site_status(Site(directory), [])


def lti_sync(directory: str | PathLike[str], *, roster: bool = True) -> LtiStatus:
    """Read each linked course's roster, then send every grade that its LMS does not have."""
    site, notices = Site(directory), []
    sender = GradeSender(site)
    for name, hosted in site.assignments().items():
        store = LinkStore(hosted.folder)
        for course, linked in store.courses().items():
            GradeQueue(store).hurry(course)
            try:
                if roster:
                    read_lms_roster(site, hosted, course)
            except LtiError as error:
                notices.append(f"The roster of {linked.title} was not read for {name}: {error}")
        sender.send(hosted)
    return _site_status(site, notices)


def read_lms_roster(site: Site, hosted: Hosted, course: LmsCourse) -> int:
    """Match all its students, issue sheets to the new, and count them. Nobody is removed."""
    if not (url := LinkStore(hosted.folder).courses()[course].roster_url):
        remedy = "Turn on the tool's names and roles service, and open the activity again."
        raise LtiError("the LMS does not offer its roster", remedy=remedy)
    return len(admit(site, hosted, course, GradeSender(site).services(course).students(url)))


def link_status(hosted: Hosted, course: LmsCourse) -> LinkStatus:
    store, record = LinkStore(hosted.folder), hosted.record
    grades, everyone = GradeQueue(store).of_course(course), store.members()
    members = {member.user.user_id: member for member in everyone if member.course == course}
    reached = {member.match.student_id for member in everyone} | record.dropped
    activities = tuple(store.activities(course).values())
    unsent = (
        UnsentGrade(members[grade.cell.user_id].user, *grade.score[:2], grade.tries, grade.fault)
        for grade in grades
        if not grade.is_sent
    )
    return LinkStatus(
        hosted.name,
        store.courses()[course].title,
        activities,
        tuple(members.values()),
        tuple(student for key, student in record.students.items() if key not in reached),
        sum(grade.is_sent for grade in grades),
        tuple(unsent),
        _notices(hosted, activities),
    )


def _notices(hosted: Hosted, activities: tuple[Activity, ...]) -> tuple[str, ...]:
    notices = []
    if hosted.fault:
        notices.append(f"No grade is sent until this is mended: {hosted.fault}")
    if not activities:
        notices.append("No grade is sent until someone has opened its activity in the course.")
    elif not any(activity.column_url for activity in activities):
        notices.append(
            "No grade is sent, since the activity has no column in the gradebook. Let it accept "
            "grades from the tool, then open it again."
        )
    if any(is_held_back(hosted, student_id) for student_id in hosted.record.students):
        notices.append("A grade is held back until the student may see their score.")
    results = [] if hosted.fault else hosted.results()
    if ids := [each.student.student_id for each in results if each.status == "attention"]:
        notices.append(f"These scores are in doubt, and are sent as they stand: {listed(ids)}.")
    return tuple(notices)


def _site_status(site: Site, notices: list[str]) -> LtiStatus:
    links = (
        link_status(hosted, course)
        for hosted in site.assignments().values()
        for course in LinkStore(hosted.folder).courses()
    )
    return LtiStatus(tuple(ToolStore(site.root).platforms()), tuple(links), tuple(notices))
