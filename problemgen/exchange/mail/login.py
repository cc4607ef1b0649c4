"""Logging in to an SMTP server, with a password or with an OAuth token."""

import smtplib
import subprocess
from base64 import b64encode

from problemgen.errors import MailError

_ACCEPTED, _GO_ON = 235, 334
# A longer response may not share the line of the AUTH command.
_LONGEST_FIRST_RESPONSE = 480


def fetch_token(command: str) -> str:
    """The first line that the user's own command prints. Its prompts and errors reach the user."""
    run = subprocess.run(command, shell=True, stdout=subprocess.PIPE, check=False)
    token = run.stdout.decode("utf-8-sig", errors="replace").strip().partition("\n")[0].strip()
    if run.returncode:
        cause = f"the token command failed, with exit status {run.returncode}"
    elif not token or " " in token or not (token.isascii() and token.isprintable()):
        cause = "the token command printed no token"
    else:
        return token
    raise MailError(cause, remedy="Run it by itself: its first line must be the access token.")


def log_in(client: smtplib.SMTP, user: str, password: str, token: str, place: str) -> None:
    offered = client.esmtp_features.get("auth", "").upper().split()
    if not offered:
        raise MailError("the server takes no login", place=place, remedy="Leave out --user.")
    usable = {"XOAUTH2"} if token else {"PLAIN", "LOGIN", "CRAM-MD5"}
    if usable.isdisjoint(offered):
        raise _no_way_in(offered, place, has_token=bool(token))
    if token:
        _exchange(client, "XOAUTH2", f"user={user}\1auth=Bearer {token}\1\1")
    elif (user + password).isascii():
        client.login(user, password)
    # smtplib can only send ASCII.
    elif "PLAIN" in offered:
        _exchange(client, "PLAIN", f"\0{user}\0{password}")
    else:
        _exchange(client, "LOGIN", user, password)


def _exchange(client: smtplib.SMTP, mechanism: str, *responses: str) -> None:
    lines = [b64encode(response.encode()).decode() for response in responses]
    if len(lines) == 1 and len(lines[0]) <= _LONGEST_FIRST_RESPONSE:
        mechanism += f" {lines.pop()}"
    code, reply = client.docmd("AUTH", mechanism)
    # A server explains a bad token in one more challenge, and waits for an empty line.
    for line in [*lines, ""]:
        if code == _GO_ON:
            code, reply = client.docmd(line)
    if code != _ACCEPTED:
        raise smtplib.SMTPAuthenticationError(code, reply)


def _no_way_in(offered: list[str], place: str, *, has_token: bool) -> MailError:
    remedy = "Use --drafts, and send them with your mail program."
    if has_token:
        remedy = "Leave out --token-command, and use a password."
    elif "XOAUTH2" in offered:
        remedy = "Give --token-command a command that prints your OAuth token, or use --drafts."
    cause = f"the server takes no {'token' if has_token else 'password'}, only {', '.join(offered)}"
    return MailError(cause, place=place, remedy=remedy)
