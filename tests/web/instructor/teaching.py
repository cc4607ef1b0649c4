"""An instructor at their pages, by Flask's test client."""

import io
from html.parser import HTMLParser

from problemgen.web import instructor
from problemgen.web.app import create_app
from problemgen.workflow.site.site import Site
from tests.problems.samples import BOX
from tests.web.hosting import URL

ROSTER = "student_id,name\ns1,Sample One\ns2,Sample Two\n"


class Fields(HTMLParser):
    """What a browser would send from a page's forms, with nothing changed."""

    def __init__(self, page):
        super().__init__()
        self.values, self._open = {}, None
        self.feed(page.text)

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        if tag == "input" and found.get("type") != "file":
            if found.get("type") != "checkbox" or "checked" in found:
                self.values[found["name"]] = found.get("value", "")
        elif tag in ("select", "textarea"):
            self._open = tag, found["name"]
        elif tag == "option" and "selected" in found:
            self.values[self._open[1]] = found["value"]

    def handle_data(self, data):
        if self._open and self._open[0] == "textarea":
            self.values[self._open[1]] = data.removeprefix("\n").replace("\n", "\r\n")
            self._open = None


class Teacher:
    def __init__(self, app, url):
        self.app, self.url, self.client = app, url, app.test_client()
        self.root = app.extensions["site"].root

    @classmethod
    def of(cls, root):
        app = create_app(Site(root, URL))
        return cls(app, instructor.link(app, URL))

    def get(self, path=""):
        return self.client.get(self.url + path, follow_redirects=True)

    def send(self, page, path, changes=None, **more):
        """The page's form, with changes. None leaves a field out. It waits for any job."""
        form = Fields(page).values | (changes or {}) | more
        form = {name: value for name, value in form.items() if value is not None}
        response = self.client.post(self.url + path, data=form, follow_redirects=True)
        while "Refresh" in response.headers:
            response = self.client.get(response.request.url, follow_redirects=True)
        return response

    def post(self, path, changes=None, **more):
        return self.send(self.get(path), path, changes, **more)

    def write(self, name, text):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())
        return path

    def draft(self, problem=BOX):
        """hw.toml, with one problem of their own."""
        self.write("problems/box.toml", problem)
        return self.write("hw.toml", 'title = "T"\n[[problems]]\npath = "problems/box.toml"\n')

    def drop(self, roster=ROSTER, file_name="roster.csv", name="hw"):
        file = io.BytesIO(roster.encode()), file_name
        return self.send(self.get(f"a/{name}/issue/"), f"a/{name}/issue/roster", file=file)

    def issue(self, roster=ROSTER, name="hw"):
        return self.send(self.drop(roster, name=name), f"a/{name}/issue/")
