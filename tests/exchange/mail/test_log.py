import pytest

from problemgen.errors import MailError
from problemgen.exchange.mail.log import LogEntry, MailLog


@pytest.fixture
def path(tmp_path):
    log = MailLog(tmp_path / "log", "sheets")
    log.write("sending", "1", "v1", "a@example.edu")
    log.write("sent", "1", "v1", "a@example.edu")
    return tmp_path / "log"


def test_a_refusal_leaves_the_earlier_message_on_record(path):
    log = MailLog(path, "sheets")
    log.write("sending", "1", "v2", "a@example.edu")
    assert MailLog(path, "sheets").last_attempt("1") == LogEntry("v2", "a@example.edu", False)
    log.write("refused", "1", "v2", "a@example.edu")
    assert MailLog(path, "sheets").last_attempt("1") == LogEntry("v1", "a@example.edu", True)
    assert MailLog(path, "feedback").last_attempt("1") is None


@pytest.mark.parametrize(("lost_bytes", "confirmed"), [(1, True), (20, False)])
def test_a_line_cut_short_spoils_nothing_after_it(path, lost_bytes, confirmed):
    path.write_bytes(path.read_bytes()[:-lost_bytes])
    MailLog(path, "sheets").write("sending", "2", "v1", "b@example.edu")
    log = MailLog(path, "sheets")
    assert log.last_attempt("1").confirmed is confirmed
    assert log.last_attempt("2").address == "b@example.edu"


def test_damage_elsewhere_is_refused(path):
    path.write_bytes(b"oops\n" + path.read_bytes())
    with pytest.raises(MailError, match="line 1: the log is damaged"):
        MailLog(path, "sheets")
