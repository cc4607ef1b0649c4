"""The `lti` commands."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from problemgen.cli.terminal import counted, directory_argument, quoted, say, say_columns, say_notes
from problemgen.errors import listed

if TYPE_CHECKING:
    from problemgen.workflow.lti.status import LinkStatus, LtiStatus

_url = click.option("--url", required=True, help="The site's address, as given to serve.")


@click.group()
def lti() -> None:
    """Join the site to an LMS, so that students open it there and grades go back.

    DIR is always the folder that you give to serve.

    \b
    For Moodle:
      problemgen lti settings course --url https://homework.example.edu
      problemgen lti register course --moodle --lms https://moodle.example.edu \\
          --client-id UGlVaN8Y --deployment 2
      problemgen lti code course --all
    """


@lti.command()
@directory_argument
@_url
def settings(directory: Path, url: str) -> None:
    """Show what to enter in the LMS, to add the tool by hand."""
    from problemgen.workflow.lti.register import lti_settings

    tool = lti_settings(directory, url)
    rows = [(name, tool.launch_url) for name in ("Tool URL", "Redirection URI")]
    say_columns([*rows, ("Initiate login URL", tool.login_url), ("Keyset", tool.keyset_url)], "")
    say()
    say("The public key, for an LMS that takes it in place of the keyset:")
    click.echo(tool.public_key, nl=False)


@lti.command()
@directory_argument
@click.option("--client-id", required=True, metavar="ID", help="As the LMS shows it.")
@click.option("--deployment", "deployments", multiple=True, metavar="ID", help="May be repeated.")
@click.option("--lms", default="", metavar="URL", help="The address at which you open the LMS.")
@click.option("--moodle", is_flag=True, help="Work out the next four from --lms.")
@click.option("--issuer", default="", metavar="URL", help="Also called the platform id.")
@click.option("--login-url", default="", metavar="URL", help="For authentication requests.")
@click.option("--token-url", default="", metavar="URL", help="For access tokens.")
@click.option("--keyset-url", default="", metavar="URL", help="The LMS's public keyset.")
@click.option("--audience", default="", metavar="URL", help="Brightspace's OAuth2 audience.")
def register(directory: Path, **options: Any) -> None:
    """Trust an LMS in which the tool was added by hand, or add a deployment."""
    from problemgen.workflow.lti.register import lti_register

    platform = lti_register(directory, **options)
    say(f"Registered {platform.issuer}, with deployment {listed(platform.deployments)}.")
    say(f"Next, make a code for your course: problemgen lti code {quoted(directory)} --all")


@lti.command()
@directory_argument
@_url
@click.option("--lms", required=True, metavar="URL", help="The address of the LMS to invite.")
def invite(directory: Path, url: str, lms: str) -> None:
    """Make an address by which an LMS's administrator adds the tool in one step."""
    from problemgen.workflow.lti.register import lti_invite

    say(lti_invite(directory, url, lms))
    say("Give this to the administrator only. It works once, within a week.", err=True)


@lti.command()
@directory_argument
@click.argument("client_id")
def unregister(directory: Path, client_id: str) -> None:
    """Stop trusting an LMS."""
    from problemgen.workflow.lti.register import lti_unregister

    lti_unregister(directory, client_id)
    say(f"Launches for {client_id} are now refused, and no grade is sent there.")


@lti.command()
@directory_argument
@click.argument("assignments", metavar="[ASSIGNMENT]...", nargs=-1)
@click.option("--all", "every", is_flag=True, help="All that no other course has, later ones too.")
def code(directory: Path, assignments: tuple[str, ...], every: bool) -> None:
    """Make a code that gives assignments, named by their folders, to one LMS course."""
    from problemgen.workflow.lti.courses import lti_code

    say(lti_code(directory, assignments, every=every))
    say("Enter this when the tool asks, in your course. It works once, within a week.", err=True)


@lti.command()
@directory_argument
@click.argument("assignment")
def unlink(directory: Path, assignment: str) -> None:
    """Take an assignment from the LMS courses that have it."""
    from problemgen.workflow.lti.courses import lti_unlink

    say(f"{assignment} was taken from {counted(lti_unlink(directory, assignment), 'course')}.")


@lti.command()
@directory_argument
@click.argument("assignment")
@click.argument("user")
@click.argument("student", required=False)
@click.option("--new", is_flag=True, help="They are none of the students: issue them a sheet.")
def match(directory: Path, assignment: str, user: str, student: str | None, new: bool) -> None:
    """Say which student a USER of the LMS is. The status command shows their ids."""
    from problemgen.workflow.lti.members import lti_match

    if bool(student) == new:
        raise click.UsageError("Give either a student's id or --new.")
    say(f"User {user} is now student {lti_match(directory, assignment, user, student or None)}.")


@lti.command()
@directory_argument
def status(directory: Path) -> None:
    """Show the linked courses, users in doubt, and grades that the LMS has not taken."""
    from problemgen.workflow.lti.status import lti_status

    _show(lti_status(directory))


@lti.command()
@directory_argument
@click.option("--roster/--no-roster", default=True, help="Read the rosters first, or not.")
def sync(directory: Path, roster: bool) -> None:
    """Read the LMS's rosters and send its grades now. The site need not be running."""
    from problemgen.workflow.lti.status import lti_sync

    _show(result := lti_sync(directory, roster=roster))
    if result.notices or any(link.unsent for link in result.links):
        raise click.exceptions.Exit(1)


def _show(status: "LtiStatus") -> None:
    for each in status.platforms:
        say(f"{each.issuer}: client id {each.client_id}, deployment {listed(each.deployments)}")
    if not status.links:
        say("No course is linked yet." if status.platforms else "No LMS is registered.")
    for link in status.links:
        _show_link(link)
    say_notes(status.notices)


def _show_link(link: "LinkStatus") -> None:
    grades = f"{counted(link.sent, 'grade')} sent, {len(link.unsent):,} waiting"
    say(f"{link.assignment} in {link.course}: {counted(len(link.members), 'student')}, {grades}")
    for notice in link.notices:
        say(f"  {notice}")
    for _, user, found in link.doubtful:
        might = f" They may be {listed(found.candidates, 5)}." if found.candidates else ""
        say(f"  In doubt: user {' '.join(filter(None, user))}. {found.doubt}{might}")
    for fault in dict.fromkeys(grade.fault for grade in link.unsent if grade.fault):
        names = [g.user.name or g.user.user_id for g in link.unsent if g.fault == fault]
        say(f"  Not taken for {listed(names)}: {fault}")
    if link.unmatched:
        say(f"  Not yet seen in the LMS: {listed([each.student_id for each in link.unmatched])}")
