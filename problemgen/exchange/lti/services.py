"""What the site asks of an LMS: a course's roster, and to take a grade."""

import json
import time
from datetime import UTC, datetime
from typing import Annotated, NamedTuple
from urllib.parse import urlencode, urlsplit

from pydantic import Field

from problemgen.exchange.lti.claims import Id, Message, Named, Text
from problemgen.exchange.lti.errors import LtiError, NoAnswerError, StatusError
from problemgen.exchange.lti.platform import LmsUser, Platform, course_role
from problemgen.exchange.lti.tool_key import ToolKey
from problemgen.exchange.lti.transport import Answer, fetch

SCORE_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
ROSTER_SCOPE = "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly"

_MOST_PAGES = 500

Bearer = Annotated[str, Field(pattern=r"^[!-~]+$")]


class Score(NamedTuple):
    """With no `points`, it clears the grade."""

    points: float | None
    maximum: float
    comment: str = ""


class _Token(Message):
    access_token: Bearer
    expires_in: float = 3600


class _Member(Named):
    user_id: Id
    roles: list[str]
    status: str = "Active"
    lis_person_sourcedid: Text = ""
    ext_user_username: Text = ""


class _Members(Message):
    members: list[_Member]


def students_in(page: Answer) -> list[LmsUser]:
    return [
        LmsUser(m.user_id, m.full_name, m.email, m.lis_person_sourcedid, m.ext_user_username)
        for m in page.read(_Members).members
        if m.status == "Active" and course_role(m.roles) == "student"
    ]


class Services:
    """Of one registration. It keeps each access token while that lasts."""

    def __init__(self, platform: Platform, key: ToolKey) -> None:
        self._platform, self._key = platform, key
        self._tokens: dict[str, tuple[float, str]] = {}

    def students(self, roster_url: str) -> list[LmsUser]:
        accept = {"Accept": "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"}
        students: list[LmsUser] = []
        for _ in range(_MOST_PAGES):
            page = self._ask(roster_url, ROSTER_SCOPE, accept)
            students += students_in(page)
            if not (roster_url := page.next_page):
                return students
        raise LtiError(f"the LMS's roster has over {_MOST_PAGES} pages")

    def send_score(self, column_url: str, user_id: str, score: Score) -> None:
        graded = score.points is not None
        body = {
            "userId": user_id,
            **({"scoreGiven": score.points} if graded else {}),
            **({"comment": score.comment} if score.comment else {}),
            "scoreMaximum": score.maximum,
            "activityProgress": "Completed" if graded else "Initialized",
            "gradingProgress": "FullyGraded" if graded else "NotReady",
            "timestamp": datetime.now(UTC).isoformat(timespec="milliseconds"),
        }
        column = urlsplit(column_url)
        url = column._replace(path=f"{column.path.rstrip('/')}/scores").geturl()
        headers = {"Content-Type": "application/vnd.ims.lis.v1.score+json"}
        self._ask(url, SCORE_SCOPE, headers, json.dumps(body).encode())

    def _ask(
        self, url: str, scope: str, headers: dict[str, str], body: bytes | None = None
    ) -> Answer:
        headers = headers | {"Authorization": f"Bearer {self._token(scope)}"}
        try:
            return fetch(url, self._platform.origins, headers, body)
        except StatusError as error:
            if error.status == 401:
                self._tokens.pop(scope, None)
            raise

    def _token(self, scope: str) -> str:
        until, token = self._tokens.get(scope, (0, ""))
        if time.time() < until:
            return token
        platform, client = self._platform, self._platform.client_id
        audience = platform.audience or platform.token_url
        form = {
            "grant_type": "client_credentials",
            "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
            "client_assertion": self._key.sign({"iss": client, "sub": client, "aud": audience}),
            "scope": scope,
        }
        try:
            answer = fetch(platform.token_url, platform.origins, {}, urlencode(form).encode())
        except StatusError as error:
            raise NoAnswerError(
                f"the LMS did not let the site in (status {error.status})",
                remedy="Check the tool's public key and its services in the LMS.",
            ) from None
        granted = answer.read(_Token)
        self._tokens[scope] = time.time() + 0.9 * granted.expires_in, granted.access_token
        return granted.access_token
