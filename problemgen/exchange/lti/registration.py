"""The site's addresses, and giving them to an LMS by dynamic registration."""

import json
import re
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from pydantic import Field

from problemgen.exchange.lti.claims import Id, Message
from problemgen.exchange.lti.errors import LtiError
from problemgen.exchange.lti.platform import Platform
from problemgen.exchange.lti.services import ROSTER_SCOPE, SCORE_SCOPE
from problemgen.exchange.lti.transport import fetch, origin

_TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
# Canvas names a gradebook column in a launch only to a tool that may read columns.
_COLUMN_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/lineitem.readonly"


class ToolAddresses(NamedTuple):
    launch_url: str
    login_url: str
    keyset_url: str
    registration_url: str

    @classmethod
    def of(cls, site_url: str) -> "ToolAddresses":
        origin(site_url)
        pages = ("launch", "login", "keys", "register")
        return cls(*(f"{site_url.rstrip('/')}/lti/{page}" for page in pages))


class _Configuration(Message):
    issuer: str
    authorization_endpoint: str
    token_endpoint: str
    jwks_uri: str
    registration_endpoint: str
    authorization_server: str | None = None


class _Deployed(Message):
    deployment_id: Id | None = None


class _Registered(Message):
    client_id: Id
    tool: _Deployed = Field(_Deployed(), validation_alias=_TOOL)


def register_with(lms: str, configuration_url: str, token: str, tool: ToolAddresses) -> Platform:
    """Both requests go to `lms`, the address that the site's owner invited, and nowhere else."""

    def at_lms(url: str) -> str:
        if origin(url) != lms:
            raise LtiError(
                f"the invitation is for {lms}, and this LMS is at {origin(url)}",
                remedy="Make another with problemgen lti invite --lms.",
            )
        return url

    if not re.fullmatch("[!-~]*", token):
        raise LtiError("the registration token cannot be read")
    headers = {"Accept": "application/json"}
    headers |= {"Authorization": f"Bearer {token}"} if token else {}
    said = fetch(at_lms(configuration_url), [lms], headers).read(_Configuration)
    headers["Content-Type"] = "application/json"
    body = json.dumps(_description(tool)).encode()
    made = fetch(at_lms(said.registration_endpoint), [lms], headers, body).read(_Registered)
    return Platform(
        issuer=said.issuer,
        client_id=made.client_id,
        deployments=(made.tool.deployment_id,) if made.tool.deployment_id else (),
        addresses=(lms,),
        login_url=said.authorization_endpoint,
        token_url=said.token_endpoint,
        keyset_url=said.jwks_uri,
        audience=said.authorization_server or "",
    )


def _description(tool: ToolAddresses) -> dict[str, Any]:
    return {
        "application_type": "web",
        "response_types": ["id_token"],
        "grant_types": ["implicit", "client_credentials"],
        "initiate_login_uri": tool.login_url,
        "redirect_uris": [tool.launch_url],
        "client_name": "problemgen",
        "jwks_uri": tool.keyset_url,
        "token_endpoint_auth_method": "private_key_jwt",
        "scope": " ".join([SCORE_SCOPE, _COLUMN_SCOPE, ROSTER_SCOPE]),
        _TOOL: {
            "domain": urlsplit(tool.launch_url).netloc,
            "target_link_uri": tool.launch_url,
            "claims": ["iss", "sub", "name", "given_name", "family_name", "email"],
            "messages": [{"type": "LtiDeepLinkingRequest", "target_link_uri": tool.launch_url}],
            "https://canvas.instructure.com/lti/privacy_level": "public",
        },
    }
