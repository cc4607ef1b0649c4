from email import message_from_bytes, policy

import pytest

from problemgen.errors import MailError
from problemgen.exchange.mail.addresses import usable_address
from problemgen.exchange.mail.message import Mailbox, Wording, compose, parse_sender

TEACHER = Mailbox("Dr. Sample", "teacher@example.edu")


def parsed(name="Ada", subject="Sheet"):
    files = {"sheet.pdf": b"%PDF\0\xff", "answers.csv": "\ufeffa\r\n林\n".encode()}
    data = compose(TEACHER, Mailbox(name, "ada@example.edu"), subject, "Dear 林,\n", files)
    assert data.isascii()
    assert max(map(len, data.split(b"\r\n"))) < 998
    message = message_from_bytes(data, policy=policy.default)
    assert {
        f.get_filename(): f.get_payload(decode=True) for f in message.iter_attachments()
    } == files
    return message


@pytest.mark.parametrize(
    "name",
    [
        "Siobhán O'Tierney",
        "נועה ברקאי",
        'Sample, "Ada" \\',
        "Ada <other@example.edu>, Bo",
        "=?utf-8?q?a=0Ab?=",
    ],
)
def test_a_name_stays_a_name(name):
    message = parsed(name, subject=name)
    (recipient,) = message["To"].addresses
    assert (recipient.display_name, recipient.addr_spec) == (name, "ada@example.edu")
    assert message["Subject"] == name
    assert message.get_body().get_content().strip() == "Dear 林,"


@pytest.mark.parametrize(
    "text", ["A\r\nBcc: x@example.edu", "A\u2028Bcc: x", "Muñoz, x@y.z " * 200]
)
def test_no_text_adds_a_header_or_a_recipient(text):
    message = parsed(text, subject=text)
    assert "Bcc" not in message
    assert [each.addr_spec for each in message["To"].addresses] == ["ada@example.edu"]


@pytest.mark.parametrize(
    "text",
    ["", "ada", "ada@", "a b@example.edu", "a@example.edu\nBcc: b@example.edu", "a\u2028b@x.edu"],
)
def test_unusable_addresses(text):
    assert usable_address(text) is None


def test_senders():
    assert parse_sender('"Dr. Sample" <teacher@example.edu>') == TEACHER
    assert parse_sender("teacher@example.edu") == Mailbox("", "teacher@example.edu")
    with pytest.raises(MailError, match="not a mail address"):
        parse_sender("Dr. Sample")


def test_values_are_not_templates_and_cannot_end_the_subject(tmp_path):
    (tmp_path / "t").write_text("Subject: For {{ name }}\n\nHello")
    assert Wording(tmp_path / "t").render({"name": "{{7*7}}\nx"}) == ("For {{7*7}} x", "Hello\n")


@pytest.mark.parametrize(
    ("template", "message"),
    [
        ("Hello", "line 1: no subject"),
        ("Subject: a\n{% if %}", "line 2"),
        ("Subject: {{ nmae }}", "'nmae' is undefined. A template can use: name"),
        ("Subject: {{ name.__class__ }}", "unsafe"),
    ],
)
def test_faulty_templates(tmp_path, template, message):
    (tmp_path / "t").write_text(template)
    with pytest.raises(MailError, match=message):
        Wording(tmp_path / "t").render({"name": "Ada"})
