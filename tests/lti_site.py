"""A site with two assignments, joined to the LMS of lti_platform.py."""

import re
import shutil
from contextlib import contextmanager
from html import unescape

from jinja2 import BytecodeCache

import problemgen
from problemgen.exchange.lti import tool_store
from problemgen.web.app import create_app
from problemgen.workflow.lti.grades import GradeSender
from problemgen.workflow.site.site import Site
from tests.course_files import ONE_PROBLEM, Course, rows_of
from tests.lti_platform import CLIENT_ID, TEACHER, Lms, key_pair, listening, person

ROSTER = """student_id,name,email
1001,Ana Sample,ana@example.edu
1002,Ben Example,ben@example.edu
1003,Cy Specimen,cy@example.edu
"""
ANA, BEN = person("u1", "Ana Sample", "1001"), person("u2", "Ben Example", "1002")


class _CompiledOnce(BytecodeCache):
    """Each test has an application of its own, which would compile every template again."""

    code = {}

    def load_bytecode(self, bucket):
        bucket.code = self.code.get(bucket.key)

    def dump_bytecode(self, bucket):
        self.code[bucket.key] = bucket.code


def issue_two(root):
    course = Course(root)
    course.write("roster.csv", ROSTER)
    for number in (1, 2):
        course.out = root / "site" / f"hw{number}"
        course.write("assignment.toml", ONE_PROBLEM.replace('"T"', f'"Homework {number}"'))
        course.generate()
    return root / "site"


def text_of(response):
    return " ".join(unescape(re.sub("<[^>]*>", " ", response.text)).split())


def field(response, name):
    return unescape(re.search(f'name="{name}" value="([^"]*)"', response.text)[1])


@contextmanager
def joined(issued, root, monkeypatch):
    # A new key for each test would take most of their time.
    monkeypatch.setattr(tool_store, "new_private_key", lambda: key_pair("tool")[0])
    lms = Lms()
    with listening(lms.app) as lms.url:
        yield Joined(shutil.copytree(issued, root), lms)


class Joined:
    def __init__(self, root, lms):
        self.root, self.lms = root, lms
        options = {"lms": lms.url, "deployments": ["1"], "moodle": True}
        problemgen.lti_register(root, CLIENT_ID, **options)
        self.start()

    def start(self, url="http://localhost"):
        """Again, it is as after a crash: only the files are left."""
        self.site = Site(self.root, url)
        self.app, self.sender = create_app(self.site), GradeSender(self.site)
        self.app.jinja_env.bytecode_cache = _CompiledOnce()
        self.client = self.app.test_client()
        self.lms.add_tool(self.lms.url, url, self.client.get("/lti/keys").json)

    def form_for(self, user, claims=None, **place):
        """What the LMS has a browser post to the site."""
        login = self.client.get(self.lms.login_url(user, **place))
        return self.lms.answer(login.location, **claims or {})

    def post_launch(self, form):
        return self.client.post("/lti/launch", data=form, follow_redirects=True)

    def launch(self, user, claims=None, **place):
        return self.post_launch(self.form_for(user, claims, **place))

    def act(self, page, action, **form):
        form = {"csrf_token": field(page, "csrf_token")} | form
        return self.client.post(page.request.path + action, data=form, follow_redirects=True)

    def link(self, name="hw1", **place):
        """The teacher's page, once they have entered a code and chosen the assignment."""
        code = problemgen.lti_code(self.root, [name])
        page = self.act(self.launch(TEACHER, **place), "code", code=code)
        return self.act(page, "choose", assignment=name)

    def key(self, student_id):
        rows = rows_of(self.root / "hw1/instructor/key.csv")
        return {row["part"]: row["answer"] for row in rows if row["student_id"] == student_id}

    def submit(self, user, student_id, right=2):
        page, answers = self.launch(user), list(self.key(student_id).items())[:right]
        return self.act(page, "", sheet=field(page, "sheet"), **dict(answers))

    def send(self):
        """One round of the site's sender."""
        return sum(map(self.sender.send, self.site.assignments().values()))

    def write(self, name, text):
        (self.root / "hw1/instructor" / name).write_text(text, encoding="utf-8")

    def override(self, *rows):
        self.write("overrides.csv", "\n".join(["student_id,part,points,reason", *rows]))
