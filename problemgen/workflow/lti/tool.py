"""The site as an LTI tool: who has arrived, and where they may go."""

import secrets
from collections.abc import Mapping

from problemgen.exchange.lti.claims import Launch
from problemgen.exchange.lti.errors import LtiError
from problemgen.exchange.lti.launch import (
    AGAIN,
    LOGIN_SECONDS,
    PlatformKeys,
    choice_token,
    find_platform,
    login_address,
    read_launch,
)
from problemgen.exchange.lti.link_store import LinkStore
from problemgen.exchange.lti.registration import ToolAddresses
from problemgen.exchange.lti.tool_store import ToolStore
from problemgen.workflow.lti.courses import launched_assignment, link, link_if_reached
from problemgen.workflow.lti.members import student_of
from problemgen.workflow.site.hosted import Hosted
from problemgen.workflow.site.site import Site

_INSTRUCTOR_SECONDS = 2 * 3600


class Tool:
    def __init__(self, site: Site) -> None:
        self.site, self.store, self._keys = site, ToolStore(site.root), PlatformKeys()

    @property
    def _launch_url(self) -> str:
        return ToolAddresses.of(self.site.url).launch_url

    def begin_login(self, login: Mapping[str, str]) -> str:
        """The LMS's address that will say who is there."""
        platform = find_platform(self.store.platforms(), login.get("iss"), login.get("client_id"))
        return login_address(platform, login, self._launch_url, self.store.key)

    def accept_launch(self, token: str, state: str) -> Launch:
        if not (token and (platforms := self.store.platforms())):
            raise LtiError("the LMS did not say who you are", remedy=AGAIN)
        launch = read_launch(token, state, platforms, self._keys, self.store.key)
        if not self.store.remember("nonce", launch.nonce, None, LOGIN_SECONDS):
            raise LtiError("this launch was used already", remedy=AGAIN)
        return launch

    def admit_student(self, launch: Launch) -> tuple[Hosted, str]:
        """Their assignment, and their id in it."""
        if launch.role != "student" or launch.is_choosing:
            raise LtiError("your role in this course does not let you open this")
        hosted = self.site.get(launched_assignment(self.site, launch))
        if not hosted or launch.course not in LinkStore(hosted.folder).courses():
            remedy = "Your instructor has to open it and choose an assignment."
            raise LtiError("this activity is not ready yet", remedy=remedy)
        link(self.site, hosted, launch)
        if not (student_id := student_of(self.site, hosted, launch.course, launch.user)):
            remedy = "Ask your instructor to open this activity and confirm who you are."
            raise LtiError("we are not sure which sheet is yours", remedy=remedy)
        if not hosted.has_student(student_id):
            remedy = "If that is a mistake, tell your instructor."
            raise LtiError("you are listed as having left this course", remedy=remedy)
        return hosted, student_id

    def start_instructor_session(self, launch: Launch) -> str:
        link_if_reached(self.site, launch)
        token, claims = secrets.token_urlsafe(24), launch.model_dump()
        self.store.remember("instructor", token, claims, _INSTRUCTOR_SECONDS)
        return token

    def instructor_launch(self, token: str) -> Launch | None:
        """The launch with which a session began, while that lasts and its LMS is trusted."""
        claims = self.store.recall("instructor", token)
        launch = Launch.model_validate(claims) if claims else None
        return launch if launch and self.store.platform_of(launch.course) else None

    def signed_choice(self, launch: Launch, hosted: Hosted) -> str:
        """For the instructor's browser to take back to the LMS."""
        record = hosted.record
        sheet = next(iter(record.sheets.values()))
        points = sum(p.points for question in record.questions(sheet) for p in question.parts)
        activity = hosted.name, record.assignment.title, round(points, 6)
        return choice_token(launch, self.store.key, self._launch_url, *activity)
