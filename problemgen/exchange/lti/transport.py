"""The site's only outgoing requests: to known hosts, with limits on time and size."""

import re
import time
from collections.abc import Collection, Mapping
from http import HTTPStatus
from http.client import HTTPException, HTTPResponse
from typing import NamedTuple, TypeVar
from urllib import request
from urllib.parse import urlsplit

from pydantic import BaseModel, ValidationError

from problemgen.exchange.loopback import is_loopback
from problemgen.exchange.lti.errors import LtiError, NoAnswerError, StatusError

SECONDS = 15.0
MOST_BYTES = 10_000_000

_ADDRESS = re.compile(r"https?://([\w.-]+|\[[\da-f:]+\])(:\d{1,5})?([/?#][!-~]*)?", re.A | re.I)
_NEXT_PAGE = re.compile(r'<([^>]*)>[^,<]*;\s*rel="?next\b', re.IGNORECASE)
_STATUS_NAMES = {status.value: status.phrase for status in HTTPStatus}

Model = TypeVar("Model", bound=BaseModel)


class Answer(NamedTuple):
    body: bytes
    next_page: str

    def read(self, model: type[Model]) -> Model:
        try:
            return model.model_validate_json(self.body)
        except ValidationError as error:
            raise LtiError(f"the LMS's answer cannot be read ({first_fault(error)})") from None


def first_fault(error: ValidationError) -> str:
    fault = error.errors()[0]
    return ": ".join([*map(str, fault["loc"]), fault["msg"]])


def origin(url: str) -> str:
    """The scheme, host and port of an address that is safe to use.

    >>> origin("https://LMS.example.edu:443/mod/lti?id=2")
    'https://lms.example.edu'
    """
    try:
        parts = urlsplit(url) if _ADDRESS.fullmatch(url) and url.isascii() else None
        port = parts and parts.port
    except ValueError:
        parts = None
    if not parts:
        remedy = "Give all of it, such as https://lms.example.edu."
        raise LtiError(f"{url[:200]!r} is not a web address", remedy=remedy)
    if parts.scheme != "https" and not is_loopback(parts.hostname):
        raise LtiError(
            f"the address {url[:200]} does not use HTTPS", remedy="LTI needs an https:// address."
        )
    usual = port == {"http": 80, "https": 443}[parts.scheme]
    return f"{parts.scheme}://{parts.netloc.lower().removesuffix(f':{port}' if usual else '')}"


def fetch(
    url: str, origins: Collection[str], headers: Mapping[str, str], body: bytes | None = None
) -> Answer:
    """GET, or POST `body`. A redirect could lead anywhere, so it counts as a refusal."""
    host = origin(url)
    if host not in origins:
        remedy = f"If it is the LMS's own, register again with --lms {host}."
        raise NoAnswerError(
            f"the LMS names {host}, which is not a registered address", remedy=remedy
        )
    opener = request.OpenerDirector()
    proxy = request.ProxyHandler({} if is_loopback(urlsplit(url).hostname) else None)
    for handler in (proxy, request.HTTPHandler(), request.HTTPSHandler()):
        opener.add_handler(handler)
    asking = request.Request(url, body, {"User-Agent": "problemgen", **headers})
    deadline = time.monotonic() + SECONDS
    try:
        with opener.open(asking, timeout=SECONDS) as response:
            if not 200 <= (status := response.status) < 300:
                name = _STATUS_NAMES.get(status, "unknown")
                raise StatusError(f"the LMS answered with status {status} ({name})", status)
            link = _NEXT_PAGE.search(",".join(response.headers.get_all("Link", [])))
            return Answer(_body(response, deadline), link[1] if link else "")
    except (OSError, HTTPException, UnicodeError) as error:
        raise NoAnswerError(
            f"the LMS at {host} did not answer ({getattr(error, 'reason', error)})"
        ) from None


def _body(response: HTTPResponse, deadline: float) -> bytes:
    body = bytearray()
    while piece := response.read1(65536):
        body += piece
        if len(body) > MOST_BYTES:
            raise LtiError(f"the LMS's answer is over {MOST_BYTES:,} bytes")
        if time.monotonic() > deadline:
            raise TimeoutError("timed out")
    return bytes(body)
