"""Issuing from the pages: a roster is dropped in and looked over, and then `generate` runs."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from problemgen.course.folder import CourseFolder
from problemgen.course.students import folded_id
from problemgen.course.transaction import explained_os_errors
from problemgen.errors import FolderError, ProblemgenError, TableError
from problemgen.exchange.files.whole_file import write_whole
from problemgen.exchange.lti.link_store import LinkStore
from problemgen.exchange.lti.match_user import new_student
from problemgen.exchange.rosters.roster import Roster, read_roster
from problemgen.exchange.tables.table_file import write_table
from problemgen.workflow.file_names import roster_name
from problemgen.workflow.generate import Generated, generate
from problemgen.workflow.instructor.drafts import AssignmentFile
from problemgen.workflow.instructor.saving import refuse_changed, save_text, version_of
from problemgen.workflow.instructor.settings import converted
from problemgen.workflow.instructor.workspace import RESERVED, Workspace
from problemgen.workflow.issued_files import kept_rosters
from problemgen.workflow.lti.courses import link_course
from problemgen.workflow.lti.grades import GradeSender
from problemgen.workflow.progress import Progress

_HOW_TO_READ = ("id_column", "name_column", "email_column", "encoding")


@dataclass(frozen=True)
class Dropped:
    """A roster that waits to be issued. It has either been `read`, or has a `fault`."""

    path: Path
    version: str
    read: Roster | None = None
    fault: ProblemgenError | None = None


def drop_roster(workspace: Workspace, name: str, file_name: str, data: bytes) -> None:
    """It takes the place of the one that was waiting."""
    if not data:
        raise TableError("the file is empty, or none was chosen", remedy="Choose your class list.")
    folder = workspace.waiting_room(name)
    path = folder / roster_name(file_name)
    with explained_os_errors(folder):
        write_whole(path, data)
        for other in folder.iterdir():
            if not other.samefile(path):
                other.unlink()


def earlier_rosters(workspace: Workspace) -> dict[str, Path]:
    """The last roster of each issued assignment, by its name, and any in the course's folder."""
    found = {path.name: path for path in sorted(workspace.home.glob("*roster*.csv"))}
    for name, hosted in workspace.issued().items():
        if kept := kept_rosters(hosted.folder):
            found[name] = kept[-1]
    return found


def reuse_roster(workspace: Workspace, name: str, earlier: str) -> None:
    if not (path := earlier_rosters(workspace).get(earlier)):
        raise TableError("that roster is no longer there")
    drop_roster(workspace, name, path.name.lstrip("0123456789").lstrip("-"), path.read_bytes())


def fetch_roster(workspace: Workspace, name: str) -> None:
    """Drop in the class list of the instructor's LMS course, with the ids that a launch gives."""
    launch = workspace.launch
    if not (launch and (url := launch.roster.context_memberships_url)):
        raise TableError("the LMS does not offer its class list", remedy="Drop in a file instead.")
    taken, rows = set[str](), []
    for user in GradeSender(workspace.site).services(launch.course).students(url):
        student = new_student(user, taken)
        taken.add(folded_id(student.student_id))
        rows.append((student.student_id, student.name, student.email, user.username))
    table = write_table(("student_id", "name", "email", "username"), rows)
    drop_roster(workspace, name, "class-list.csv", table)


def dropped_roster(workspace: Workspace, name: str, form: Mapping[str, str]) -> Dropped | None:
    """`form` may name its columns and its encoding."""
    if not (path := _waiting(workspace, name)):
        return None
    version = version_of(path)
    try:
        return Dropped(path, version, read_roster(path, **how_to_read(form)))
    except ProblemgenError as error:
        return Dropped(path, version, fault=error)


def roster_system(folder: CourseFolder) -> str:
    """The LMS that the first roster came from, as `Roster.system` names it."""
    for path in kept_rosters(folder)[:1]:
        with suppress(ProblemgenError):
            return read_roster(path).system
    return "plain"


def issuing_job(
    workspace: Workspace, name: str, form: Mapping[str, str]
) -> Callable[..., Generated]:
    """For the roster and the draft that were looked over, whose versions `form` has."""
    if not (roster := _waiting(workspace, name)):
        raise TableError("no roster is waiting", remedy="Drop one in first.")
    refuse_changed(roster, form.get("roster_version", ""))
    options = {
        "versions": converted(int, form.get("versions", ""), "versions"),
        "add_students": "add_students" in form,
        **how_to_read(form),
    }
    if hosted := workspace.issued().get(name):
        assignment = out = hosted.folder.root
    else:
        assignment = workspace.assignment_files()[name]
        refuse_changed(assignment, form.get("version", ""))
        out = _claim_folder(workspace, name)
    return partial(_issue, partial(generate, assignment, out, roster=roster, **options), roster)


def revise(path: Path, out: Path, form: Mapping[str, str], progress: Progress) -> Generated:
    """Change an issued assignment's settings, and remake its sheets with the same numbers."""
    before = AssignmentFile(path)
    version = before.change(form)
    try:
        return generate(path, out, reword=True, progress=progress, warn=_seen)
    except ProblemgenError:
        save_text(path, before.text, version)
        raise


def _issue(run: Callable[..., Generated], roster: Path, progress: Progress) -> Generated:
    version = version_of(roster)
    generated = run(progress=progress, warn=_seen)
    # The issued folder has its own copy now.
    with suppress(OSError):
        if version_of(roster) == version:
            roster.unlink()
            roster.parent.rmdir()
            roster.parent.parent.rmdir()
    return generated


def _seen(warning: str) -> None:
    """The page showed it before."""


def _claim_folder(workspace: Workspace, name: str) -> Path:
    """An LMS course has it from the start, so that no other course ever sees it."""
    folder = CourseFolder(workspace.site.root / name)
    if name.casefold() in RESERVED or folder.record.exists() or folder.root.is_symlink():
        cause = "a folder of that name is in use, or cannot be opened"
        raise FolderError(cause, file=name, remedy=f"Rename {name}.toml.")
    if workspace.launch:
        with explained_os_errors(folder.root):
            folder.instructor.mkdir(parents=True, exist_ok=True)
        link_course(LinkStore(folder), workspace.launch)
    return folder.root


def _waiting(workspace: Workspace, name: str) -> Path | None:
    return next(workspace.waiting_room(name).glob("[!.]*"), None)


def how_to_read(form: Mapping[str, str]) -> dict[str, str]:
    return {key: typed for key in _HOW_TO_READ if (typed := form.get(key, "").strip())}
