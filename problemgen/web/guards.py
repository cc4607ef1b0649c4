"""What holds for every request and response: limits, and the headers that confine a page."""

import time
from collections import Counter
from hashlib import sha256
from hmac import compare_digest
from threading import Lock

from flask import Flask, Response, current_app, g, request

from problemgen.web.refusals import Refusal

MOST_BYTES = 1_000_000
REQUESTS_A_MINUTE = 240

_POLICY = (
    "default-src 'none'; script-src {code}; style-src {code}; connect-src 'self'; "
    "img-src 'self' data:; font-src data:; base-uri 'none'"
)


class _Rates:
    """Requests by each sender in the present minute."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self._since, self._lock = time.monotonic(), Lock()

    def seconds_to_wait(self, sender: str) -> int:
        with self._lock:
            if (now := time.monotonic()) - self._since >= 60:
                self._counts, self._since = Counter(), now
            self._counts[sender] += 1
            is_over = self._counts[sender] > REQUESTS_A_MINUTE
            return int(self._since + 61 - now) if is_over else 0


def install(app: Flask) -> None:
    app.config.update(MAX_CONTENT_LENGTH=MOST_BYTES)
    app.extensions["rates"] = _Rates()
    app.after_request(_confine)


def limit_rate(sender: str) -> None:
    if wait := current_app.extensions["rates"].seconds_to_wait(sender):
        remedy = f"The limit is {REQUESTS_A_MINUTE} a minute. Try again in {wait} seconds."
        raise Refusal(429, "Too many requests", remedy, {"Retry-After": str(wait)})


def count_stranger() -> None:
    """A class may share one address, so only the requests that are refused are counted by it."""
    limit_rate(f"stranger {request.remote_addr}")


def form_key_of(token: str) -> str:
    """For an instructor's session. A student's link has its key stored with it."""
    return sha256(f"form {token}".encode()).hexdigest()


def check_form_key(key: str, remedy: str) -> None:
    """A form must send the key back. Pages find it in `g.form_key`."""
    g.form_key = key
    sent = request.form.get("csrf_token", "").encode(errors="replace")
    if request.method == "POST" and not compare_digest(sent, key.encode()):
        raise Refusal(403, "This form is out of date", remedy)


def _confine(response: Response) -> Response:
    """A view may set `g.may_be_framed`, or list other origins in `g.form_action`.

    A page that holds its own style and script marks them with `g.nonce`.
    """
    policy = _POLICY.format(code=f"'nonce-{g.nonce}'" if "nonce" in g else "'self'")
    rules = [policy, " ".join(["form-action 'self'", *g.get("form_action", ())])]
    if not g.get("may_be_framed"):
        rules.append("frame-ancestors 'none'")
    response.headers["Content-Security-Policy"] = "; ".join(rules)
    response.headers["Referrer-Policy"] = "no-referrer"
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["X-Robots-Tag"] = "noindex"
    response.headers.setdefault("Cache-Control", "no-store")
    return response
