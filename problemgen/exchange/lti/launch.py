"""The two halves of a launch: asking the LMS who is there, and checking its answer."""

import secrets
import threading
import time
from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import urlencode

import jwt
from pydantic import ValidationError

from problemgen.exchange.lti.claims import DEEP_LINKING, LTI, Launch, Message
from problemgen.exchange.lti.errors import LtiError
from problemgen.exchange.lti.platform import Platform
from problemgen.exchange.lti.tool_key import ToolKey
from problemgen.exchange.lti.transport import fetch, first_fault

LOGIN_SECONDS = 600
AGAIN = "Open the activity again from your course."

_CLOCK_SLACK = 60
_KEYS_LAST = 3600
# A stranger's made-up key ids must not turn into a stream of requests to the LMS.
_PAUSE_BETWEEN_FETCHES = 10


class _Keyset(Message):
    keys: list[dict[str, Any]]


class PlatformKeys:
    """The LMSs' public keys, fetched again when they are old or a new one is used."""

    def __init__(self) -> None:
        self._keys: dict[str, tuple[float, list[dict[str, Any]]]] = {}
        self._asked: dict[str, float] = {}
        self._lock = threading.Lock()

    def key(self, platform: Platform, key_id: object) -> jwt.PyJWK:
        url = platform.keyset_url
        if not (key := self._known(url, key_id)):
            with self._lock:
                if not self._known(url, key_id) and self._asked.get(url, 0) <= time.time():
                    try:
                        keys = fetch(url, platform.origins, {}).read(_Keyset).keys
                        self._keys[url] = time.time() + _KEYS_LAST, keys
                    finally:
                        self._asked[url] = time.time() + _PAUSE_BETWEEN_FETCHES
            key = self._known(url, key_id)
        if not key:
            raise LtiError("the LMS has not published the key of this launch", remedy=AGAIN)
        return jwt.PyJWK(key, "RS256")

    def _known(self, url: str, key_id: object) -> dict[str, Any] | None:
        until, keys = self._keys.get(url, (0, []))
        return next((k for k in keys if k.get("kid") == key_id and time.time() < until), None)


def find_platform(platforms: Sequence[Platform], issuer: object, client_id: object) -> Platform:
    """A login need not name its client, if the issuer has only one."""
    found = [p for p in platforms if p.issuer == issuer and client_id in (None, p.client_id)]
    if len(found) != 1:
        remedy = "Whoever runs the site can add it with problemgen lti register."
        raise LtiError("this LMS is not registered with the site", remedy=remedy)
    return found[0]


def login_address(
    platform: Platform, login: Mapping[str, str], launch_url: str, key: ToolKey
) -> str:
    """The nonce travels in a sealed `state`, so that no cookie is needed and nothing is stored."""
    nonce = secrets.token_urlsafe(24)
    state = {"nonce": nonce, "client": platform.client_id, "exp": time.time() + LOGIN_SECONDS}
    query = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": launch_url,
        "state": jwt.encode(state, key.secret, "HS256"),
        "nonce": nonce,
        **{name: login[name] for name in ("login_hint", "lti_message_hint") if name in login},
    }
    return f"{platform.login_url}{'&' if '?' in platform.login_url else '?'}{urlencode(query)}"


def read_launch(
    token: str, state: str, platforms: Sequence[Platform], keys: PlatformKeys, key: ToolKey
) -> Launch:
    """Check the signature, issuer, audience, expiry, nonce and deployment."""
    try:
        login = jwt.decode(state, key.secret, ["HS256"])
        platform, claims = _verified(token, platforms, keys)
        launch = Launch.model_validate(claims | {"client_id": platform.client_id})
    except jwt.PyJWTError as error:
        raise LtiError(f"the launch is not valid ({error})", remedy=AGAIN) from None
    except ValidationError as error:
        raise LtiError(f"the launch cannot be read ({first_fault(error)})") from None
    if (launch.nonce, launch.client_id) != (login["nonce"], login["client"]):
        raise LtiError("the launch is not the one that the site asked for", remedy=AGAIN)
    if launch.deployment not in platform.deployments:
        raise LtiError(
            f"the deployment {launch.deployment!r} is not registered with the site",
            remedy="Whoever runs the site can add it with problemgen lti register --deployment.",
        )
    if not (launch.choice if launch.is_choosing else launch.activity):
        raise LtiError("the launch names no activity")
    return launch


def _verified(
    token: str, platforms: Sequence[Platform], keys: PlatformKeys
) -> tuple[Platform, dict[str, Any]]:
    stated = jwt.decode(token, options={"verify_signature": False})
    audience = stated.get("aud")
    clients = audience if isinstance(audience, list) else [audience]
    if len(clients) != 1 and not stated.get("azp"):
        raise jwt.InvalidAudienceError("it is not for one tool")
    platform = find_platform(platforms, stated.get("iss"), stated.get("azp") or clients[0])
    return platform, jwt.decode(
        token,
        keys.key(platform, jwt.get_unverified_header(token).get("kid")),
        algorithms=["RS256"],
        audience=platform.client_id,
        issuer=platform.issuer,
        leeway=_CLOCK_SLACK,
        options={"require": ["exp", "iat"]},
    )


def choice_token(
    launch: Launch, key: ToolKey, launch_url: str, assignment: str, title: str, points: float
) -> str:
    """The answer to a deep-linking request: an activity, with a column in the gradebook."""
    item: dict[str, Any] = {
        "type": "ltiResourceLink",
        "title": title,
        "url": launch_url,
        "custom": {"assignment": assignment},
    }
    if points:
        item["lineItem"] = {"scoreMaximum": points, "label": title}
    claims = {
        "iss": launch.client_id,
        "aud": launch.iss,
        "nonce": launch.nonce,
        LTI + "message_type": "LtiDeepLinkingResponse",
        LTI + "version": "1.3.0",
        LTI + "deployment_id": launch.deployment,
        DEEP_LINKING + "content_items": [item],
    }
    if launch.choice and launch.choice.data is not None:
        claims[DEEP_LINKING + "data"] = launch.choice.data
    return key.sign(claims)
