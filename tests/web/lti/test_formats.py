"""Both LTI files as format 1 stored them, without the private key."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import problemgen

DATA = Path(__file__).parents[2] / "data/lti"
FILES = {"lti-site-1.sql": "lti-site.sqlite", "lti-1.sql": "hw1/instructor/lti.sqlite"}


def test_format_1_opens_whole(two_assignments, tmp_path):
    root = shutil.copytree(two_assignments, tmp_path / "site")
    for dump, file in FILES.items():
        with closing(sqlite3.connect(root / file)) as sql:
            sql.executescript((DATA / dump).read_text(encoding="utf-8"))
    status = problemgen.lti_status(root)
    (platform,), (link,) = status.platforms, status.links
    assert (platform.issuer, platform.deployments) == ("https://lms.example.edu", ("1",))
    assert [member.match.student_id for member in link.members] == ["1001", "1002", ""]
    assert link.doubtful[0].match.candidates == ("1003",)
    assert (link.sent, [(g.user.name, g.points) for g in link.unsent]) == (1, [("Ben Example", 1)])
