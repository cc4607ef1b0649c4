import socket
import ssl
import sys
import zipfile
from base64 import b64decode
from contextlib import ExitStack
from dataclasses import replace
from email import message_from_bytes, policy

import pytest
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from click.testing import CliRunner

import problemgen
from problemgen import FolderError, MailError, MailServer, send
from problemgen.cli import cli
from tests.lms_course import (
    ASSIGNMENT,
    CLASS,
    INES,
    ROSTERS,
    SIOBHAN,
    TOBIAS,
    YUTONG,
    answer_file,
    issue,
    run_until_killed,
)

pytestmark = pytest.mark.filterwarnings("ignore:::aiosmtpd")

LOOPBACK = "127.0.0.1"
SENDER = "Dr Sample <teacher@example.edu>"
ADDRESSES = [
    f"{name}@example.edu"
    for name in ("imunoz", "sotierney", "tquill", "zvdmeulen", "nbarkai", "ylin")
]


class Inbox:
    """The server's side. `refusals` are by command and address; `cut_off` loses the reply."""

    def __init__(self):
        self.recipients, self.messages, self.logins = [], [], []
        self.refusals, self.cut_off = {}, None

    def authenticate(self, server, session, envelope, mechanism, login):
        self.logins.append((login.login.decode(), login.password.decode()))
        return AuthResult(success=login.password != b"wrong", handled=False)

    async def auth_XOAUTH2(self, server, arguments):
        response = b64decode(arguments[1]) if arguments[1:] else await server.challenge_auth("")
        self.logins.append(response.decode())
        if b"expired" in response:
            await server.challenge_auth('{"status":"401"}')
        return AuthResult(success=b"expired" not in response, handled=False)

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.refusals.get(("RCPT", address), "250 OK")

    async def handle_DATA(self, server, session, envelope):
        (address,) = envelope.rcpt_tos
        if refusal := self.refusals.get(("DATA", address)):
            return refusal
        self.recipients.append(address)
        self.messages.append(message_from_bytes(envelope.content, policy=policy.default))
        if address == self.cut_off:
            server.transport.abort()
        return "250 OK"


@pytest.fixture
def inbox():
    return Inbox()


@pytest.fixture
def serve(inbox, tmp_path):
    def serve(tls="starttls", certified_name=LOOPBACK, offers=("PLAIN", "LOGIN"), utf8=True):
        authority = trustme.CA()
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        authority.issue_cert(certified_name).configure_cert(context)
        with socket.create_server((LOOPBACK, 0)) as probe:
            port = probe.getsockname()[1]
        ca_file = tmp_path / f"ca-{port}.pem"
        authority.cert_pem.write_to_path(ca_file)
        security = {
            "starttls": {"tls_context": context, "require_starttls": True},
            "implicit": {"ssl_context": context, "auth_require_tls": False},
            None: {"auth_require_tls": False},
        }
        controller = Controller(
            inbox,
            LOOPBACK,
            port,
            ready_timeout=60,
            authenticator=inbox.authenticate,
            auth_exclude_mechanism={"PLAIN", "LOGIN", "XOAUTH2"} - set(offers),
            enable_SMTPUTF8=utf8,
            **security[tls],
        )
        controller.start()
        running.callback(controller.stop)
        return MailServer(LOOPBACK, port, tls=tls, ca_file=ca_file)

    with ExitStack() as running:
        yield serve


@pytest.fixture
def course(tmp_path):
    return issue(tmp_path, "gradescope.csv")


def command(course, server, *options):
    place = ["--host", server.host, "--port", server.port, "--ca-file", server.ca_file]
    return list(map(str, ["send", course, "sheets", "--from", SENDER, *place, *options]))


def states(result):
    return {delivery.student_id: delivery.state for delivery in result.deliveries}


def attachments(message):
    return {
        each.get_filename(): each.get_payload(decode=True) for each in message.iter_attachments()
    }


@pytest.mark.parametrize(("tls", "password"), [("starttls", "s3cret"), ("implicit", "sécret")])
def test_each_student_gets_their_own_files_once(course, serve, inbox, tls, password):
    server = replace(serve(tls), user="teacher", password=password)
    assert set(states(send(course, "sheets", server=server, sender=SENDER)).values()) == {"sent"}
    again = send(course, "sheets", server=server, sender=SENDER)
    assert set(states(again).values()) == {"already_sent"}
    assert (inbox.recipients, inbox.logins) == (ADDRESSES, [("teacher", password)])
    for student_id, message in zip(CLASS, inbox.messages, strict=True):
        own = (course / "students" / student_id).iterdir()
        assert attachments(message) == {path.name: path.read_bytes() for path in own}
    assert inbox.messages[-1]["Subject"] == "PHYS 101: Problem Set 1, your sheet"
    assert inbox.messages[-1].get_body().get_content().startswith("Dear 雨桐 林,")


def test_a_dry_run_is_the_default(course, serve, inbox):
    run = CliRunner().invoke(cli, command(course, serve(), "--user", "teacher"))
    assert "Would be mailed: 6" in run.stdout
    assert "Dear Inés Muñoz-Ferrán," in run.stdout
    assert (run.exit_code, inbox.messages, inbox.logins) == (0, [], [])
    no_host = CliRunner().invoke(cli, ["send", str(course), "sheets", "--send", "--from", SENDER])
    assert "--send needs --host" in no_host.stderr


@pytest.mark.parametrize(("variable", "typed"), [("s3cret-word", None), (None, "s3cret-word\n")])
def test_the_password_is_never_shown_or_stored(course, serve, inbox, variable, typed):
    arguments = command(course, serve(), "--send", "--user", "teacher", "--only", TOBIAS)
    run = CliRunner().invoke(cli, arguments, typed, {"PROBLEMGEN_SMTP_PASSWORD": variable})
    assert (inbox.logins, inbox.recipients) == ([("teacher", "s3cret-word")], [ADDRESSES[2]])
    assert "s3cret" not in run.output
    assert not any(b"s3cret" in path.read_bytes() for path in course.rglob("*") if path.is_file())


def test_nothing_goes_to_a_server_that_is_not_trusted(course, serve, inbox):
    for start, changes, message in [
        ({"tls": None}, {}, "does not offer TLS"),
        ({}, {"ca_file": None}, "certificate is not trusted"),
        ({"tls": "implicit"}, {"ca_file": None}, "certificate is not trusted"),
        ({"certified_name": "other.example"}, {}, "certificate is not trusted"),
        ({}, {"tls": "implicit"}, "Check --host, --port and --tls"),
        ({}, {"ca_file": course / "instructor" / "key.csv"}, "no certificate could be read"),
    ]:
        server = replace(serve(**start), user="teacher", password="s3cret", **changes)
        with pytest.raises(MailError, match=message):
            send(course, "sheets", server=server, sender=SENDER)
    assert (inbox.logins, inbox.messages) == ([], [])


def printing(token):
    return f'"{sys.executable}" -S -c "print({token!r})"'


@pytest.mark.parametrize("token", ["s3cret.token", "s3cret" * 100])
def test_xoauth2_takes_its_token_from_a_command(course, serve, inbox, token):
    login = ["--user", "me@example.edu", "--token-command", printing(token)]
    arguments = command(course, serve(offers=["XOAUTH2"]), *login)
    assert CliRunner().invoke(cli, [*arguments, "--token-command", "exit 1"]).exit_code == 0
    run = CliRunner().invoke(cli, [*arguments, "--send"])
    assert inbox.logins == [f"user=me@example.edu\x01auth=Bearer {token}\x01\x01"]
    assert inbox.recipients == ADDRESSES
    assert "s3cret" not in run.output + (course / "instructor" / "mail-log.jsonl").read_text()


def test_a_login_that_cannot_work_says_why(course, serve, inbox):
    oauth, plain = (replace(serve(offers=[way]), user="me") for way in ("XOAUTH2", "PLAIN"))
    for server, message in [
        (replace(oauth, password="s3cret"), "takes no password, only XOAUTH2.*--token-command"),
        (replace(oauth, token_command=printing("expired")), "login was refused: 535"),
        (replace(oauth, token_command="exit 3"), "exit status 3"),
        (replace(oauth, token_command=printing("Please sign in")), "printed no token"),
        (replace(oauth, user="", token_command=printing("t")), "a token needs a user"),
        (replace(plain, token_command=printing("t")), "takes no token, only PLAIN"),
    ]:
        with pytest.raises(MailError, match=message):
            send(course, "sheets", server=server, sender=SENDER)
    assert inbox.messages == []


def test_a_password_beyond_ascii_where_only_login_is_offered(course, serve, inbox):
    server = replace(serve(offers=["LOGIN"]), user="teacher", password="sécret")
    send(course, "sheets", server=server, sender=SENDER, only=TOBIAS)
    assert (inbox.logins, len(inbox.messages)) == ([("teacher", "sécret")], 1)


def test_international_addresses(tmp_path, serve, inbox):
    course = issue(tmp_path, "idna-roster.csv")
    first = send(course, "sheets", server=serve(utf8=False), sender=SENDER)
    assert list(states(first).values()) == ["sent", "refused", "sent"]
    assert "SMTPUTF8" in first.deliveries[1].detail
    send(course, "sheets", server=serve(), sender=SENDER)
    assert inbox.recipients == ["a@xn--strae-oqa.example", "c@example.edu", "zoë@example.edu"]
    assert inbox.messages[-1]["To"] == "B Two <zoë@example.edu>"


def test_an_answer_file_that_was_filled_in_is_never_handed_out(course, serve, inbox):
    path = course / "students" / TOBIAS / "answers.csv"
    blank = path.read_bytes()
    path.write_text(answer_file(course, TOBIAS), "utf-8")
    send(course, "sheets", server=serve(), sender=SENDER, only=TOBIAS)
    assert attachments(inbox.messages[0])["answers.csv"] == blank
    worksheet = ROSTERS / "moodle-worksheet.csv"
    result = problemgen.export(course, "moodle-feedback", files="sheets", gradebook=worksheet)
    with zipfile.ZipFile(result.path) as archive:
        assert archive.read("Tobias Quillfeather_88203_assignsubmission_file_answers.csv") == blank


def test_work_on_paper_has_no_answer_file(tmp_path):
    (tmp_path / "hw.toml").write_text(f'hand_in = "paper"\n{ASSIGNMENT}')
    roster = ROSTERS / "idna-roster.csv"
    problemgen.generate(tmp_path / "hw.toml", tmp_path / "hw", roster=roster, solutions=False)
    result = send(tmp_path / "hw", "sheets", drafts=tmp_path)
    draft = message_from_bytes((tmp_path / "S003-sheets.eml").read_bytes(), policy=policy.default)
    assert list(attachments(draft)) == ["sheet.pdf"]
    assert "answers.csv" not in result.body


def test_a_wrong_password(course, serve):
    with pytest.raises(MailError, match="login was refused: 535"):
        send(course, "sheets", server=replace(serve(), user="t", password="wrong"), sender=SENDER)


@pytest.mark.parametrize(
    ("function", "call", "state"),
    [
        ("smtplib.SMTP.rcpt", 3, "sent"),
        # The sixth line of the log would have said that the server took the third message.
        ("problemgen.exchange.mail.log.MailLog.write", 6, "uncertain"),
    ],
)
def test_a_killed_run_resumes_and_nobody_is_mailed_twice(
    course, serve, inbox, function, call, state
):
    server = serve()
    run_until_killed(function, call, *command(course, server, "--send"))
    resumed = states(send(course, "sheets", server=server, sender=SENDER))
    assert list(resumed.values()) == ["already_sent", "already_sent", state, "sent", "sent", "sent"]
    assert inbox.recipients == ADDRESSES


def test_a_lost_reply_is_repeated_only_on_request(course, serve, inbox):
    server, inbox.cut_off = serve(), ADDRESSES[1]
    with pytest.raises(MailError, match="connection broke"):
        send(course, "sheets", server=server, sender=SENDER)
    inbox.cut_off = None
    assert states(send(course, "sheets", server=server, sender=SENDER))[SIOBHAN] == "uncertain"
    send(course, "sheets", server=server, sender=SENDER, again=[SIOBHAN])
    assert inbox.recipients == [*ADDRESSES, ADDRESSES[1]]


@pytest.mark.parametrize("step", ["RCPT", "DATA"])
@pytest.mark.parametrize(("reply", "others"), [("550 No such user", 5), ("451 Slow down", 1)])
def test_refused_mail_goes_next_time(course, serve, inbox, step, reply, others):
    arguments = command(course, serve(), "--send")
    inbox.refusals = {(step, ADDRESSES[1]): reply}
    run = CliRunner().invoke(cli, arguments)
    assert (run.exit_code, len(inbox.recipients)) == (1, others)
    assert reply in run.output
    inbox.refusals = {}
    assert CliRunner().invoke(cli, arguments).exit_code == 0
    assert sorted(inbox.recipients) == sorted(ADDRESSES)


def test_a_reissued_sheet_is_a_new_message(course, serve, inbox, tmp_path):
    server = serve()
    send(course, "sheets", server=server, sender=SENDER)
    issue(tmp_path, "gradescope.csv", reissue=[TOBIAS])
    send(course, "sheets", server=server, sender=SENDER)
    assert inbox.recipients == [*ADDRESSES, ADDRESSES[2]]
    assert inbox.messages[-1]["Subject"].endswith("your new sheet")
    assert attachments(inbox.messages[-1]) != attachments(inbox.messages[2])


def test_feedback_that_changed_goes_only_on_request(course, serve, inbox, tmp_path):
    options = {"server": serve(), "sender": SENDER}
    with pytest.raises(FolderError, match="no feedback to send"):
        send(course, "feedback", **options)
    for student_id in (TOBIAS, YUTONG):
        (tmp_path / f"{student_id}.csv").write_text(answer_file(course, student_id), "utf-8")
    problemgen.grade(course, sorted(tmp_path.glob("*.csv")))
    first = states(send(course, "feedback", **options))
    assert (first[INES], first[TOBIAS]) == ("no_file", "sent")

    overrides = f"student_id,part,points,reason\n{TOBIAS},1a,0,Working not shown\n"
    (course / "instructor" / "overrides.csv").write_text(overrides)
    problemgen.grade(course)
    second = states(send(course, "feedback", **options))
    assert (second[TOBIAS], second[YUTONG]) == ("changed", "already_sent")
    send(course, "feedback", changed=True, **options)
    assert inbox.recipients == [ADDRESSES[2], ADDRESSES[5], ADDRESSES[2]]
    feedback = (course / "grades" / "feedback" / f"{TOBIAS}.pdf").read_bytes()
    assert attachments(inbox.messages[-1]) == {"feedback.pdf": feedback}


def test_drafts_and_students_without_an_address(tmp_path):
    roster, template, outbox = tmp_path / "r.csv", tmp_path / "t.txt", tmp_path / "outbox"
    roster.write_text("id,name,email\n../1,Ada,a@example.edu\n2,Bo,\n3,Cy,cy\n4,Di,A@example.edu")
    template.write_text("Subject: {{ title }}\n\nFor {{ name }}")
    course = issue(tmp_path, roster)
    result = send(course, "sheets", drafts=outbox, template=template)
    assert list(states(result).values()) == ["drafted", "no_address", "no_address", "drafted"]
    assert result.notices == ("2 students share a@example.edu.",)
    assert len(list(outbox.iterdir())) == 2
    draft = message_from_bytes((outbox / "4-sheets.eml").read_bytes(), policy=policy.default)
    assert (draft["To"], draft["X-Unsent"]) == ("Di <A@example.edu>", "1")
    assert draft.get_body().get_content().strip() == "For Di"
    assert states(send(course, "sheets", only="4")) == {"4": "due"}
    with pytest.raises(MailError, match="no student has the id '5'"):
        send(course, "sheets", again=["5"])


def test_each_student_gets_their_own_link_and_a_new_one_once_it_is_revoked(course, serve, inbox):
    with pytest.raises(FolderError, match="no address yet"):
        send(course, "links")
    problemgen.links(course, url="http://127.0.0.1:8000")
    assert "this computer alone" in send(course, "links").notices[0]
    urls, server = problemgen.links(course, url="https://example.edu").urls, serve()
    assert send(course, "links", server=server, sender=SENDER).notices == ()
    bodies = [message.get_body().get_content() for message in inbox.messages]
    assert [[each for each in CLASS if urls[each] in body] for body in bodies] == [
        [each] for each in CLASS
    ]
    new = problemgen.links(course, revoke=TOBIAS).urls[TOBIAS]
    send(course, "links", server=server, sender=SENDER)
    assert inbox.recipients == [*ADDRESSES, ADDRESSES[2]]
    assert new in inbox.messages[-1].get_body().get_content()
