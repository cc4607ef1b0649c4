"""An SMTP connection that is always encrypted and always checks the server's certificate."""

import smtplib
import ssl
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from problemgen.errors import MailError
from problemgen.exchange.mail.login import fetch_token, log_in

_TIMEOUT_SECONDS = 60
_STARTTLS_PORT = 587
_IMPLICIT_TLS_PORT = 465
_RESUME = "Run the same command again later: it carries on where it stopped."


@dataclass(frozen=True, slots=True)
class MailServer:
    """Of `port` and `tls`, each defaults to suit the other: 465 is implicit, 587 is STARTTLS.

    `ca_file` holds the certificates to trust in place of the system's. `token_command` is a shell
    command that prints an OAuth access token, which `user` then logs in with.
    """

    host: str
    port: int | None = None
    user: str = ""
    password: str = field(default="", repr=False)
    tls: Literal["starttls", "implicit"] | None = None
    ca_file: Path | None = None
    token_command: str = field(default="", repr=False)


class RefusedError(MailError):
    """The server said that it has not taken a message. If `permanent`, others may still go."""

    def __init__(self, cause: str, server: str, *, permanent: bool) -> None:
        super().__init__(cause, place=server, remedy=_RESUME)
        self.permanent = permanent


class Connection:
    """Sending has two steps, so that the caller can log just before the one that counts."""

    def __init__(self, client: smtplib.SMTP, place: str) -> None:
        self._client = client
        self._place = place

    def address(self, sender: str, recipient: str) -> None:
        with self._explained():
            self._client.rset()
            options = [] if (sender + recipient).isascii() else ["SMTPUTF8"]
            if options and not self._client.has_extn("smtputf8"):
                cause = "the server takes only ASCII letters before the @ (it has no SMTPUTF8)"
                raise RefusedError(cause, self._place, permanent=True)
            code, reply = self._client.mail(sender, options)
            if code >= 500:
                raise MailError(
                    f"the server refuses mail from {sender}: {_reply(code, reply)}",
                    place=self._place,
                    remedy="Check --from, and log in with --user.",
                )
            self._expect_success(code, reply)
            self._expect_success(*self._client.rcpt(recipient))

    def deliver(self, message: bytes) -> None:
        with self._explained():
            self._expect_success(*self._client.data(message))

    def _expect_success(self, code: int, reply: bytes) -> None:
        if code >= 400:
            raise self._refusal(code, reply)
        if code not in (250, 251):
            raise smtplib.SMTPException(f"unexpected reply {_reply(code, reply)}")

    def _refusal(self, code: int, reply: bytes | str) -> RefusedError:
        cause = f"the server answered {_reply(code, reply)}"
        return RefusedError(cause, self._place, permanent=code >= 500)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except smtplib.SMTPDataError as error:
            raise self._refusal(error.smtp_code, error.smtp_error) from None
        except OSError as error:
            cause = f"the connection broke ({error})"
            raise MailError(cause, place=self._place, remedy=_RESUME) from error


@contextmanager
def connect(server: MailServer) -> Iterator[Connection]:
    port = server.port or (_IMPLICIT_TLS_PORT if server.tls == "implicit" else _STARTTLS_PORT)
    place = f"{server.host}:{port}"
    context = _tls_context(server.ca_file)
    if server.token_command and not server.user:
        raise MailError("a token needs a user", remedy="Give your mailbox's address as --user.")
    token = fetch_token(server.token_command) if server.token_command else ""
    with _explained_greeting(place):
        client = _open(server, port, context)
    with closing(client):
        with _explained_greeting(place):
            client.ehlo()
            if not isinstance(client, smtplib.SMTP_SSL):
                client.starttls(context=context)
                client.ehlo()
            if server.user:
                log_in(client, server.user, server.password, token, place)
        yield Connection(client, place)
        with suppress(OSError):
            client.quit()


def _open(server: MailServer, port: int, context: ssl.SSLContext) -> smtplib.SMTP:
    if not server.host:
        raise MailError("no mail server is named", remedy="Name yours with --host.")
    if server.tls == "implicit" or (server.tls is None and port == _IMPLICIT_TLS_PORT):
        return smtplib.SMTP_SSL(server.host, port, timeout=_TIMEOUT_SECONDS, context=context)
    return smtplib.SMTP(server.host, port, timeout=_TIMEOUT_SECONDS)


def _tls_context(ca_file: Path | None) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=ca_file)
    except OSError as error:
        raise MailError(
            f"no certificate could be read ({error})",
            file=ca_file or "",
            remedy="Give --ca-file a PEM file.",
        ) from error


@contextmanager
def _explained_greeting(place: str) -> Iterator[None]:
    try:
        yield
    except (OSError, UnicodeError) as error:
        if isinstance(error, ssl.SSLCertVerificationError):
            cause = f"the server's certificate is not trusted ({error.verify_message})"
            remedy = "Check --host. If your institution signs its own certificates, give --ca-file."
        elif isinstance(error, smtplib.SMTPAuthenticationError):
            cause = f"the login was refused: {_reply(error.smtp_code, error.smtp_error)}"
            remedy = "Check --user and the password or token. Some providers need an app password."
        elif isinstance(error, smtplib.SMTPNotSupportedError):
            cause = "the server does not offer TLS, and nothing is sent without it"
            remedy = "Use its port for encrypted mail, usually 587 or 465."
        else:
            cause = f"no connection could be made ({error})"
            remedy = "Check --host, --port and --tls."
        raise MailError(cause, place=place, remedy=remedy) from error


def _reply(code: int, text: bytes | str) -> str:
    words = text.decode(errors="replace") if isinstance(text, bytes) else text
    return " ".join([str(code), *words.split()])
