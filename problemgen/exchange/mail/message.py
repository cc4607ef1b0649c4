"""One student's message, worded by a template, with headers that no name can break out of."""

import re
from collections.abc import Mapping
from email import policy
from email.header import Header
from email.message import EmailMessage
from email.utils import formatdate, make_msgid
from pathlib import Path
from typing import NamedTuple

from jinja2 import StrictUndefined, TemplateError, TemplateSyntaxError
from jinja2.sandbox import SandboxedEnvironment

from problemgen.errors import MailError
from problemgen.exchange.mail.addresses import usable_address

# Headers are encoded here and passed through, since the library's own folding reads
# `=?...?=` in a name as markup and can drop the quotes around a long one.
_POLICY = policy.SMTP.clone(cte_type="7bit", refold_source="none")
_PLAIN_NAME = re.compile(r"[A-Za-z0-9' -]{0,60}")
_PLAIN_SUBJECT = re.compile(r"(?!.*=\?)[ -~]{0,200}")
_CONTENT_TYPES = {".pdf": ("application", "pdf"), ".csv": ("text", "csv")}


class Mailbox(NamedTuple):
    name: str
    address: str


class Wording:
    """A Jinja template whose first line is `Subject: ...`."""

    def __init__(self, path: Path) -> None:
        self._path = path
        environment = SandboxedEnvironment(
            undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
        )
        try:
            self._template = environment.from_string(path.read_text(encoding="utf-8-sig"))
        except UnicodeDecodeError:
            raise MailError("this is not UTF-8 text", file=path, remedy="Save it so.") from None
        except TemplateSyntaxError as error:
            raise MailError(
                str(error), file=path, place=f"line {error.lineno}", remedy="Mend the template."
            ) from None

    def render(self, values: Mapping[str, str | bool]) -> tuple[str, str]:
        """The subject and the body."""
        flat = {k: _one_line(v) if isinstance(v, str) else v for k, v in values.items()}
        try:
            heading, _, body = self._template.render(flat).strip().partition("\n")
        except (TemplateError, TypeError, ValueError, ArithmeticError) as error:
            remedy = f"A template can use: {', '.join(values)}."
            raise MailError(str(error), file=self._path, remedy=remedy) from None
        label, _, subject = heading.partition(":")
        if label.lower() != "subject":
            remedy = "Start it with 'Subject: ...'."
            raise MailError("no subject", file=self._path, place="line 1", remedy=remedy)
        return subject.strip(), body.strip() + "\n"


def parse_sender(text: str) -> Mailbox:
    """Read `name@example.edu` or `A Name <name@example.edu>`."""
    name, _, rest = text.strip().removesuffix(">").rpartition("<")
    address = usable_address(rest)
    if address is None:
        raise MailError(
            f"the sender {text!r} is not a mail address",
            remedy="Write it as name@example.edu or 'Your Name <name@example.edu>'.",
        )
    return Mailbox(name.strip().strip('"'), address)


def compose(
    sender: Mailbox | None,
    recipient: Mailbox,
    subject: str,
    body: str,
    attachments: Mapping[str, bytes],
    *,
    draft: bool = False,
) -> bytes:
    """A message ready for a server or, as a `draft`, for a mail program to open and send."""
    addresses = recipient.address + (sender.address if sender else "")
    message = EmailMessage(policy=_POLICY.clone(utf8=not addresses.isascii()))
    if sender:
        message.set_raw("From", _mailbox_header(sender))
    message.set_raw("To", _mailbox_header(recipient))
    message.set_raw("Subject", _encoded(subject, _PLAIN_SUBJECT))
    message["Date"] = formatdate(localtime=True)
    if draft:
        message["X-Unsent"] = "1"
    elif sender:
        message.set_raw("Message-ID", make_msgid(domain=sender.address.rpartition("@")[2]))
    message.set_content(body)
    for name, data in attachments.items():
        maintype, subtype = _CONTENT_TYPES[Path(name).suffix]
        message.add_attachment(data, maintype=maintype, subtype=subtype, filename=name)
    return message.as_bytes()


def _mailbox_header(mailbox: Mailbox) -> str:
    return f"{_encoded(mailbox.name, _PLAIN_NAME)} <{mailbox.address}>".lstrip()


def _encoded(text: str, plain: re.Pattern[str]) -> str:
    text = _one_line(text)
    return text if plain.fullmatch(text) else Header(text, "utf-8", header_name="Subject").encode()


def _one_line(text: str) -> str:
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text).split())
