"""The shape of what an LMS says in a launch. Whatever else it says is ignored."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from problemgen.exchange.lti.platform import LmsCourse, LmsUser, Role, course_role

LTI = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/"
_GRADES = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
_ROSTER = "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"


def _tidy(value: object) -> object:
    """Canvas leaves a variable that it will not fill as it was, such as `$Person.sourcedId`."""
    if isinstance(value, str):
        return "" if value.startswith("$") else " ".join(value.split())[:200]
    return "" if value is None else value


Text = Annotated[str, BeforeValidator(_tidy)]
Id = Annotated[str, Field(min_length=1, max_length=255)]


class Message(BaseModel):
    model_config = ConfigDict(frozen=True, populate_by_name=True, coerce_numbers_to_str=True)


class Named(Message):
    name: Text = ""
    given_name: Text = ""
    family_name: Text = ""
    email: Text = ""

    @property
    def full_name(self) -> str:
        return self.name or f"{self.given_name} {self.family_name}".strip()


class _Titled(Message):
    id: Id
    title: Text = ""


class _Details(Message):
    """The one member that is read from each of several claims."""

    person_sourcedid: Text = ""
    user_username: Text = ""
    assignment: str = ""
    lineitem: str | None = None
    context_memberships_url: str | None = None


# PHP writes an empty object as an empty list.
Details = Annotated[_Details, BeforeValidator(lambda value: value or {})]


class ChoiceRequest(Message):
    """The LMS asks for an activity, by deep linking."""

    deep_link_return_url: str
    data: Any = None


class Launch(Named):
    iss: str
    # Not a claim: the registration that the launch was checked against.
    client_id: str
    sub: Id
    nonce: str
    version: Literal["1.3.0"] = Field(validation_alias=LTI + "version")
    kind: Literal["LtiResourceLinkRequest", "LtiDeepLinkingRequest"] = Field(
        validation_alias=LTI + "message_type"
    )
    deployment: Id = Field(validation_alias=LTI + "deployment_id")
    roles: list[str] = Field(validation_alias=LTI + "roles")
    context: _Titled = Field(validation_alias=LTI + "context")
    activity: _Titled | None = Field(None, validation_alias=LTI + "resource_link")
    choice: ChoiceRequest | None = Field(
        None, validation_alias=DEEP_LINKING + "deep_linking_settings"
    )
    lis: Details = Field(_Details(), validation_alias=LTI + "lis")
    ext: Details = Field(_Details(), validation_alias=LTI + "ext")
    custom: Details = Field(_Details(), validation_alias=LTI + "custom")
    grades: Details = Field(_Details(), validation_alias=_GRADES)
    roster: Details = Field(_Details(), validation_alias=_ROSTER)

    @property
    def course(self) -> LmsCourse:
        return LmsCourse(self.iss, self.client_id, self.deployment, self.context.id)

    @property
    def user(self) -> LmsUser:
        ids = self.lis.person_sourcedid, self.ext.user_username
        return LmsUser(self.sub, self.full_name, self.email, *ids)

    @property
    def role(self) -> Role:
        return course_role(self.roles)

    @property
    def is_choosing(self) -> bool:
        return self.kind == "LtiDeepLinkingRequest"
