"""Students at the site: the real `serve` on this computer's loopback, and a client for each."""

import json
import random
import re
import subprocess
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import numpy as np
import psutil

from benchmarks.lecture_hall import PROBLEMGEN
from problemgen import links
from problemgen.course.folder import CourseFolder
from problemgen.course.issuing import issue
from problemgen.course.record import Record
from problemgen.course.record_file import record_bytes
from problemgen.course.students import Student
from problemgen.exchange.site.attempts import Attempts
from problemgen.exchange.site.schema import site_database
from tests.classroom import SIX_PROBLEMS, assignment_of, assignment_text, realistic_submissions

SAVES = 5
_SECONDS_BETWEEN_SAVES = 2
_ARRIVING_FOR_SECONDS = 105


@dataclass
class Visit:
    """One student's. A submission's time runs until the page with its verdicts has come."""

    student_id: str
    url: str
    answers: dict[str, str]
    others: list[float] = field(default_factory=list)
    submission: float = 0
    failed: bool = False

    def make(self, saves: int = 0) -> "Visit":
        address = urlsplit(self.url)
        try:
            with closing(HTTPConnection(address.netloc, timeout=30)) as connection:
                self._work(connection, address.path, saves)
        except (OSError, HTTPException):
            self.failed = True
        return self

    def _work(self, connection: HTTPConnection, path: str, saves: int) -> None:
        def fetch(path: str, form: dict[str, str] | None = None) -> str:
            start, kind = time.perf_counter(), {"Content-Type": "application/x-www-form-urlencoded"}
            connection.request("POST" if form else "GET", path, form and urlencode(form), kind)
            response = connection.getresponse()
            text = response.read().decode()
            self.others.append(time.perf_counter() - start)
            self.failed |= response.status not in (200, 303)
            return response.headers["Location"] or text

        fields = dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', fetch(path)))
        answers = list(self.answers.items())
        for save in range(1, saves + 1):
            time.sleep(_SECONDS_BETWEEN_SAVES)
            fetch(f"{path}autosave", fields | dict(answers[: len(answers) * save // saves]))
        page = fetch(fetch(path, fields | self.answers))
        self.failed |= "Submitted." not in page or 'class="verdict' not in page
        self.submission = self.others.pop() + self.others.pop()


class OnlineClass:
    """It has a record and no PDFs, which a submission never touches."""

    def __init__(self, root: Path, size: int) -> None:
        self.folder = CourseFolder(root / f"online-{size}")
        students = [Student(str(20_000_000 + n), f"Sample Student {n}") for n in range(size)]
        assignment = assignment_of(assignment_text(SIX_PROBLEMS))
        self.record = issue(Record(assignment, "a seed"), students).record
        self.folder.instructor.mkdir(parents=True)
        self.folder.record.write_bytes(record_bytes(self.record))
        self.attempts = Attempts(site_database(self.folder))

    @contextmanager
    def served(self) -> Iterator[psutil.Popen]:
        command = [str(PROBLEMGEN), "serve", str(self.folder.root), "--port", "0"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        with psutil.Popen(command, text=True, **pipes) as server:
            try:
                assert any(line.startswith("Serving at") for line in server.stdout)
                yield server
            finally:
                server.kill()

    def visits(self, count: int) -> list[Visit]:
        """By the first `count` students, whose ability is mixed."""
        sheets = dict(list(self.record.sheets.items())[:count])
        students = {
            each.student_id: self.record.students[each.student_id] for each in sheets.values()
        }
        some = replace(self.record, students=students, sheets=sheets)
        urls = links(self.folder.root).urls
        return [
            Visit(
                work.student_id,
                urls[work.student_id],
                {label: typed.text for label, typed in work.answers.items() if typed.text},
            )
            for work in realistic_submissions(some, np.random.default_rng(0))
        ]

    def fill_store(self, visits: list[Visit]) -> None:
        """An attempt by everyone who is not among `visits`."""
        visitors, now = {visit.student_id for visit in visits}, datetime.now().astimezone()
        rows = [
            (sheet.student_id, code, now.isoformat(), json.dumps(visits[0].answers))
            for code, sheet in self.record.sheets.items()
            if sheet.student_id not in visitors
        ]
        with self.attempts.database.writing() as sql:
            sql.executemany("INSERT INTO attempts VALUES (NULL, ?, 1, ?, ?, ?, 1, 0)", rows)

    def lost(self, visits: list[Visit]) -> int:
        stored = [(attempt.student_id, attempt.answers) for attempt in self.attempts.all()]
        return sum(stored.count((visit.student_id, visit.answers)) != 1 for visit in visits)


def rush_of(visits: list[Visit], server: psutil.Popen) -> tuple[float, float]:
    """They arrive at random. The seconds that it took, and the server's peak in megabytes."""
    chance, start, peak = random.Random(0), time.perf_counter(), 0
    arrivals = sorted(chance.uniform(0, _ARRIVING_FOR_SECONDS) for _ in visits)
    with ThreadPoolExecutor(len(visits)) as students:
        for visit, arrival in zip(visits, arrivals, strict=True):
            time.sleep(max(0, start + arrival - time.perf_counter()))
            students.submit(visit.make, SAVES)
            peak = max(peak, server.memory_info().rss)
    return time.perf_counter() - start, max(peak, server.memory_info().rss) / 1e6
