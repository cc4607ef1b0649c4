"""The `send` command."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

from problemgen.cli.terminal import directory_argument, progress_bars, say, say_notes
from problemgen.errors import MailError

if TYPE_CHECKING:
    from problemgen.workflow.send import Mailed

PASSWORD_VARIABLE = "PROBLEMGEN_SMTP_PASSWORD"

# Each state's heading, and whether its students are listed or only counted.
_STATES = {
    "due": ("Would be mailed", True),
    "sent": ("Mailed", False),
    "drafted": ("Drafts written", False),
    "already_sent": ("Mailed before", False),
    "changed": ("Feedback has changed since it was mailed; --changed sends the new one", True),
    "uncertain": ("Cut off while sending, so perhaps mailed; ask, then use --again ID", True),
    "refused": ("Refused by the server", True),
    "no_address": ("Not mailed, having no address", True),
    "no_file": ("Not mailed, having nothing to send", True),
}
_FILE = click.Path(dir_okay=False, path_type=Path)


@click.command()
@directory_argument
@click.argument("what", type=click.Choice(["sheets", "feedback", "links"]))
@click.option("--send", "really", is_flag=True, help="Send the mail. Without it, a dry run.")
@click.option("--from", "sender", default="", metavar="ADDRESS", help="Or 'Your Name <ADDRESS>'.")
@click.option("--host", default="", metavar="NAME", help="Your SMTP server.")
@click.option("--port", type=click.IntRange(1, 65535), help="By default 587; 465 if implicit.")
@click.option(
    "--tls",
    type=click.Choice(["starttls", "implicit"]),
    help="By default, implicit on port 465 and starttls on any other.",
)
@click.option("--ca-file", type=_FILE, help="Trust these certificates, not the system's.")
@click.option(
    "--user",
    default="",
    metavar="NAME",
    help=f"Log in. The password is asked for, or read from {PASSWORD_VARIABLE}.",
)
@click.option(
    "--token-command",
    default="",
    metavar="COMMAND",
    help="Log in by OAuth (XOAUTH2), with the access token that this command prints.",
)
@click.option(
    "--drafts",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write .eml drafts in this folder instead of sending.",
)
@click.option("--template", type=_FILE, help="Your own wording, as a Jinja template.")
@click.option("--only", multiple=True, metavar="ID", help="Only this student. May be repeated.")
@click.option("--again", multiple=True, metavar="ID", help="Mail this student even if done before.")
@click.option("--changed", is_flag=True, help="Also mail feedback that has changed since it went.")
@click.option(
    "--pause",
    type=click.FloatRange(0, 3600),
    default=0,
    metavar="SECONDS",
    help="Wait between messages, for a server that limits the rate.",
)
def send(
    directory: Path,
    what: Literal["sheets", "feedback", "links"],
    really: bool,
    sender: str,
    host: str,
    port: int | None,
    tls: Literal["starttls", "implicit"] | None,
    ca_file: Path | None,
    user: str,
    token_command: str,
    drafts: Path | None,
    template: Path | None,
    only: tuple[str, ...],
    again: tuple[str, ...],
    changed: bool,
    pause: float,
) -> None:
    """Mail each student their own sheet, feedback, or link to the site.

    Nothing is sent without --send. Nobody is mailed twice, so after an interruption, run the
    same command again.

    \b
    Examples:
      problemgen send hw3 sheets
      problemgen send hw3 sheets --send --from me@example.edu \\
          --host smtp.example.edu --user me
      problemgen send hw3 feedback --drafts outbox
    """
    from problemgen.exchange.mail.smtp import MailServer
    from problemgen.workflow.send import send as run_send

    server = None
    if really:
        if drafts or not (host and sender):
            raise click.UsageError("--send needs --host and --from, and cannot go with --drafts.")
        password = _password(user) if user and not token_command else ""
        server = MailServer(host, port, user, password, tls, ca_file, token_command)
    with progress_bars() as progress:
        result = run_send(
            directory,
            what,
            server=server,
            drafts=drafts,
            sender=sender,
            template=template,
            only=only,
            again=again,
            changed=changed,
            pause=pause,
            progress=progress,
        )
    _summarise(result)
    states = {delivery.state for delivery in result.deliveries}
    if "refused" in states:
        raise MailError(
            "the server refused some messages",
            remedy="Mend the cause that it gave and run this again: the others will not repeat.",
        )
    if "drafted" in states:
        say(f"Next: open the drafts in {drafts} with your mail program, and send each.")
    elif not really and not drafts:
        say("This was a dry run. To send, add --send, --from, --host and perhaps --user.")


def _password(user: str) -> str:
    return os.environ.get(PASSWORD_VARIABLE) or str(
        click.prompt(f"Password for {user}", hide_input=True, err=True)
    )


def _summarise(result: "Mailed") -> None:
    if any(delivery.state == "due" for delivery in result.deliveries):
        say("The first message:")
        for line in ["", f"Subject: {result.subject}", "", *result.body.splitlines(), ""]:
            say(f"  {line}".rstrip())
    for state, (heading, listed) in _STATES.items():
        deliveries = [delivery for delivery in result.deliveries if delivery.state == state]
        if deliveries:
            say(f"{heading}: {len(deliveries)}")
        for each in deliveries:
            if listed or each.detail:
                say("  ".join(["", *filter(None, [each.student_id, each.address, each.detail])]))
    say_notes(result.notices)
