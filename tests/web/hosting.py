"""A site for tests: in the process by Flask's test client, or as the real command."""

import re
import subprocess
import sys
from contextlib import contextmanager
from datetime import datetime, timedelta
from html import unescape
from itertools import takewhile
from urllib.parse import parse_qs, urlsplit

from problemgen.course.folder import CourseFolder
from problemgen.course.record_file import load_record
from problemgen.web.app import create_app
from problemgen.workflow.site.site import Site
from tests.course_files import rows_of
from tests.problems.samples import box

URL = "http://localhost"
REASON = "Tins are never made of that."
WORKING = "Multiply the two sides."
# Its keys have more figures than any given, so one that is found in a page came from the key.
PROBLEM = box(
    'formula = "a * b"',
    f'formula = "a * b * 1.0371"\nwhy = "{WORKING}"',
    "area = 3, volume = 12",
    "area = 3.1113, volume = 12.445, stuff = 'tin'",
    "[[example]]",
    f"""[step.stuff]
ask = "What is it made of?"
answer = "tin"
options = [
  {{ name = "tin", text = "Tin", why = "It says so on the lid." }},
  {{ name = "wax", text = "Wax", why = "{REASON}" }},
  {{ name = "air", text = "Air", why = "{REASON}" }},
]

[[example]]""",
)


def hours_from_now(hours):
    return (datetime.now() + timedelta(hours=hours)).isoformat(timespec="seconds")


def links_of(folder):
    return {row["student_id"]: row["url"] for row in rows_of(folder / "instructor/links.csv")}


def text_of(response):
    shown = re.sub(r'<span class="was">.*?</span>|<[^>]*>', " ", response.text, flags=re.DOTALL)
    return " ".join(unescape(shown).split())


def hidden_fields(page):
    return dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', page))


def right_answers(course, student_id, **changes):
    """`_1a=2` doubles 1a, and text replaces it."""
    answers = {part: row["answer"] for part, row in course.key(student_id).items()}
    record = load_record(CourseFolder(course.out))
    (variant,) = record.current_sheet(student_id).variants
    if "1c" in answers:
        answers["1c"] = next(at for at, each in variant.options("stuff") if each.name == "tin")
    for name, change in changes.items():
        part = name.lstrip("_")
        answers[part] = (
            change if isinstance(change, str) else f"{float(answers[part]) * change:.6g}"
        )
    return answers


class Hosting:
    """`course`'s issued folder, or the folder `root` that holds it, being served."""

    def __init__(self, course, root=None):
        self.course = course
        self.site = Site(root or course.out, URL)
        self.app = create_app(self.site)

    def student(self, student_id):
        return Visitor(self, student_id, links_of(self.course.out)[student_id])


class Visitor:
    def __init__(self, hosting, student_id, url):
        self.course, self.student_id, self.url = hosting.course, student_id, url
        self.client = hosting.app.test_client()
        self.fields = hidden_fields(self.get().text)

    def get(self, path=""):
        return self.client.get(self.url + path)

    def post(self, path="", **data):
        return self.client.post(self.url + path, data=self.fields | data)

    def text(self, path=""):
        return text_of(self.get(path))

    def answers(self, **changes):
        return right_answers(self.course, self.student_id, **changes)

    def wrong_letter(self):
        return "B" if self.answers()["1c"] == "A" else "A"

    def submit(self, **changes):
        """What came of it."""
        return outcome(self.post(**self.answers(**changes)).location)

    def score(self):
        found = re.search(r"Score (\S+)", self.text())
        return found and found[1]


def outcome(location):
    return parse_qs(urlsplit(location).query)["did"][0]


@contextmanager
def running(folder, *options):
    """`problemgen serve` on a free port of this computer."""
    command = [sys.executable, "-m", "problemgen", "serve", folder, "--port", "0", *options]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as server:
        try:
            said = "".join(takewhile(lambda line: "Serving at" not in line, server.stdout))
            server.instructor_url = re.search(r"\S+/teach/\S+", said)[0]
            yield server
        finally:
            server.kill()
