"""Making an LMS's users into students of an assignment."""

import threading
from collections.abc import Sequence
from os import PathLike

from problemgen.course.students import folded_id
from problemgen.errors import suggest
from problemgen.exchange.lti.errors import LtiError
from problemgen.exchange.lti.link_store import LinkStore, Member
from problemgen.exchange.lti.match_user import Match, Matcher, new_student
from problemgen.exchange.lti.platform import LmsCourse, LmsUser
from problemgen.workflow.lti.courses import named_assignment
from problemgen.workflow.lti.late_sheets import issue_late
from problemgen.workflow.site.hosted import Hosted
from problemgen.workflow.site.site import Site

# Two users who arrive together must not both become one student.
_DECIDING = threading.Lock()


def student_of(site: Site, hosted: Hosted, course: LmsCourse, user: LmsUser) -> str:
    """The id of the student that the user is, or nothing while that is in doubt."""
    for member in LinkStore(hosted.folder).members(user.user_id):
        if member.course == course and member.match.student_id in hosted.record.students:
            return member.match.student_id
    return admit(site, hosted, course, [user])[0].match.student_id


def admit(site: Site, hosted: Hosted, course: LmsCourse, users: Sequence[LmsUser]) -> list[Member]:
    """Match each user, and issue a sheet to those who are like no student."""
    store, users = LinkStore(hosted.folder), list({u.user_id: u for u in users}.values())
    with _DECIDING:
        hosted.refresh()
        students = hosted.record.students
        members = [each for each in store.members() if each.match.student_id in students]
        known = {m.user.user_id: m.match for m in members if m.course.issuer == course.issuer}
        taken = {each.match.student_id for each in members}
        matcher, unknown = Matcher(students), [u for u in users if u.user_id not in known]
        matches = dict(zip(unknown, matcher.match(unknown, taken), strict=True))
        taken |= {match.student_id for match in matches.values()}
        for user in (user for user in unknown if not matches[user].student_id):
            if (earlier := _in_other_assignments(site, hosted, course, user)) not in {"", *taken}:
                matches[user] = Match(earlier)
                taken.add(earlier)
        matches |= _issue(hosted, [user for user in unknown if matches[user] == Match()])
        admitted = [Member(course, u, known.get(u.user_id) or matches[u]) for u in users]
        store.save(admitted)
    return admitted


def _in_other_assignments(site: Site, hosted: Hosted, course: LmsCourse, user: LmsUser) -> str:
    """What was settled once holds wherever the roster says the same of the student."""
    here, found = hosted.record.students, set()
    for other in site.assignments().values():
        for member in LinkStore(other.folder).members(user.user_id):
            student = other.record.students.get(member.match.student_id)
            if member.course == course and student and student.name:
                found |= {student.student_id} if here.get(student.student_id) == student else set()
    return found.pop() if len(found) == 1 else ""


def _issue(hosted: Hosted, users: Sequence[LmsUser]) -> dict[LmsUser, Match]:
    if not users:
        return {}
    ids, students = set(map(folded_id, hosted.record.students)), {}
    for user in users:
        students[user] = new_student(user, ids)
        ids.add(folded_id(students[user].student_id))
    issue_late(hosted.folder, list(students.values()))
    hosted.refresh()
    return {user: Match(student.student_id) for user, student in students.items()}


def _settle(hosted: Hosted, member: Member, student: str | None) -> str:
    """Make the member that student, or with None a new one. Whoever was that student is not now."""
    store = LinkStore(hosted.folder)
    with _DECIDING:
        hosted.refresh()
        if student is None:
            student_id = _issue(hosted, [member.user])[member.user].student_id
        elif not (student_id := hosted.grading.class_index.one_with_id(student)):
            remedy = suggest(student, hosted.record.students)
            raise LtiError(f"no student has the id {student!r}", remedy=remedy)
        displaced = Match("", "Another user of the LMS was made that student.", (student_id,))
        changed = []
        for each in store.members():
            is_same = each.user.user_id == member.user.user_id
            if is_same and each.course.issuer == member.course.issuer:
                changed.append(each._replace(match=Match(student_id)))
                was = each.match.student_id
            elif each.match.student_id == student_id:
                changed.append(each._replace(match=displaced))
                was = student_id
            else:
                continue
            if was and was != changed[-1].match.student_id:
                hosted.links.end_sessions(was)
        store.save(changed)
    return student_id


def settle_in_course(hosted: Hosted, course: LmsCourse, user: str, student: str | None) -> str:
    for member in LinkStore(hosted.folder).members(user):
        if member.course == course:
            return _settle(hosted, member, student)
    raise LtiError("the course has no such user")


def lti_match(
    directory: str | PathLike[str], assignment: str, user: str, student: str | None
) -> str:
    """Say which student the LMS's `user` is, by the id that `lti_status` shows.

    With None for `student`, they are issued a sheet of their own. Returns the student's id.
    """
    hosted = named_assignment(Site(directory), assignment)
    members = LinkStore(hosted.folder).members(user)
    if len({member.course.issuer for member in members}) != 1:
        cause = f"{'several LMSs have' if members else 'no linked course has'} a user {user!r}"
        raise LtiError(cause, remedy="Settle it from the activity in the LMS, or check the id.")
    return _settle(hosted, members[0], student)
