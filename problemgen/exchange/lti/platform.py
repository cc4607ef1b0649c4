"""An LMS that the site trusts, and the courses and people in it."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple
from urllib.parse import urlsplit

from problemgen.exchange.loopback import is_loopback
from problemgen.exchange.lti.errors import LtiError
from problemgen.exchange.lti.transport import origin

Role = Literal["instructor", "student", "other"]

_COURSE_ROLE = "http://purl.imsglobal.org/vocab/lis/v2/membership#"


@dataclass(frozen=True, slots=True)
class Platform:
    """One registration. Hosted sites may share an `issuer`, so `client_id` is part of its name.

    `addresses` are where people open the LMS. `audience` names its token service, where that is
    not by `token_url`.
    """

    issuer: str
    client_id: str
    deployments: tuple[str, ...]
    addresses: tuple[str, ...]
    login_url: str
    token_url: str
    keyset_url: str
    audience: str = ""

    def __post_init__(self) -> None:
        if len({is_loopback(urlsplit(each).hostname) for each in self.origins}) > 1:
            raise LtiError("some of the LMS's addresses are on this computer, and some are not")

    @property
    def origins(self) -> set[str]:
        """All that the site may send a request to."""
        return set(map(origin, (*self.addresses, self.login_url, self.token_url, self.keyset_url)))


class LmsCourse(NamedTuple):
    """A course's id is unique only within one deployment of one registration."""

    issuer: str
    client_id: str
    deployment: str
    course_id: str

    @property
    def key(self) -> str:
        return json.dumps(self)

    @classmethod
    def from_key(cls, key: str) -> "LmsCourse":
        return cls(*json.loads(key))


class LmsUser(NamedTuple):
    """What the LMS says of someone. All but `user_id` may be withheld."""

    user_id: str
    name: str = ""
    email: str = ""
    student_number: str = ""
    username: str = ""


def course_role(roles: Iterable[str]) -> Role:
    """A role at the institution, or in the system, says nothing about this course.

    >>> course_role(["http://purl.imsglobal.org/vocab/lis/v2/institution/person#Instructor"])
    'other'
    """
    names = {role.removeprefix(_COURSE_ROLE) for role in roles}
    return "instructor" if "Instructor" in names else "student" if "Learner" in names else "other"
