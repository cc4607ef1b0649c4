"""Making the site and an LMS known to each other. Only someone with the folder can."""

import secrets
from collections.abc import Collection
from dataclasses import asdict, dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from problemgen.course.transaction import explained_os_errors
from problemgen.errors import FolderError, suggest
from problemgen.exchange.lti.errors import LtiError
from problemgen.exchange.lti.platform import Platform
from problemgen.exchange.lti.registration import ToolAddresses, register_with
from problemgen.exchange.lti.tool_store import ToolStore
from problemgen.exchange.lti.transport import origin
from problemgen.workflow.arguments import one_or_several

# For an invitation or a link code, which may wait in someone's mail.
SECRET_SECONDS = 7 * 24 * 3600

_MOODLE_PAGES = {"login_url": "auth", "token_url": "token", "keyset_url": "certs"}
_NEEDED = ("issuer", *_MOODLE_PAGES)


@dataclass(frozen=True)
class LtiSettings:
    """What an LMS asks for when the tool is added by hand."""

    launch_url: str
    login_url: str
    keyset_url: str
    public_key: str


def lti_settings(directory: str | PathLike[str], url: str) -> LtiSettings:
    """`url` is the site's public address. The site's key is made the first time."""
    return LtiSettings(*ToolAddresses.of(url)[:3], created_store(directory).key.public_key)


def lti_register(
    directory: str | PathLike[str],
    client_id: str,
    *,
    lms: str = "",
    deployments: Collection[str] = (),
    moodle: bool = False,
    issuer: str = "",
    login_url: str = "",
    token_url: str = "",
    keyset_url: str = "",
    audience: str = "",
) -> Platform:
    """Trust the LMS at the address `lms`. With `moodle`, its other addresses follow from that.

    For a `client_id` that is known, `lms` and `deployments` are added, and the rest replaced.
    """
    store, lms = created_store(directory), lms.rstrip("/")
    given = {"issuer": issuer, "login_url": login_url, "token_url": token_url}
    given |= {"keyset_url": keyset_url, "audience": audience}
    if moodle and lms:
        usual = {name: f"{lms}/mod/lti/{page}.php" for name, page in _MOODLE_PAGES.items()}
        given |= {name: given[name] or value for name, value in (usual | {"issuer": lms}).items()}
    known = [p for p in store.platforms() if p.client_id == client_id]
    known = [p for p in known if given["issuer"] in ("", p.issuer)]
    fields: dict[str, Any] = asdict(known[0]) if len(known) == 1 else {"client_id": client_id}
    fields |= {name: value for name, value in given.items() if value}
    added = one_or_several(deployments)
    for name, more in (("deployments", added), ("addresses", [origin(lms)] if lms else [])):
        fields[name] = tuple(dict.fromkeys([*fields.get(name, ()), *more]))
    options = {"addresses": "lms", "deployments": "deployment"} | {name: name for name in _NEEDED}
    if missing := [
        f"--{o.replace('_', '-')}" for name, o in options.items() if not fields.get(name)
    ]:
        remedy = "For Moodle, --moodle, --lms and --deployment are enough."
        raise LtiError(f"a new registration needs {', '.join(missing)}", remedy=remedy)
    store.save(platform := Platform(**fields))
    return platform


def lti_unregister(directory: str | PathLike[str], client_id: str) -> None:
    """Its launches are refused from now on, and no grade is sent to it."""
    store = ToolStore(Path(directory))
    known = [platform.client_id for platform in store.platforms()]
    if client_id not in known:
        cause = f"no LMS is registered with the client id {client_id!r}"
        raise LtiError(cause, file=directory, remedy=suggest(client_id, known))
    for platform in store.platforms():
        if platform.client_id == client_id:
            store.remove(platform)


def lti_invite(directory: str | PathLike[str], url: str, lms: str) -> str:
    """A secret address, by which the LMS at `lms` can register itself once, within a week."""
    tool, secret = ToolAddresses.of(url), secrets.token_urlsafe(24)
    created_store(directory).remember("invitation", secret, origin(lms), SECRET_SECONDS)
    return f"{tool.registration_url}/{secret}"


def accept_invitation(
    store: ToolStore, url: str, secret: str, configuration_url: str, token: str
) -> Platform:
    if not (lms := store.recall("invitation", secret)):
        remedy = "Whoever runs the site can make another with problemgen lti invite."
        raise LtiError("this invitation was used, is too old, or is mistyped", remedy=remedy)
    if not configuration_url:
        remedy = "Paste it where your LMS asks for a dynamic registration address."
        raise LtiError("this address is for an LMS to open", remedy=remedy)
    platform = register_with(lms, configuration_url, token, ToolAddresses.of(url))
    if not store.use_up("invitation", secret):
        raise LtiError("this invitation was used meanwhile")
    store.save(platform)
    return platform


def created_store(directory: str | PathLike[str]) -> ToolStore:
    root = Path(directory)
    if not root.is_dir():
        remedy = "Name the folder that you give to problemgen serve."
        raise FolderError("there is no such folder", file=root, remedy=remedy)
    store = ToolStore(root)
    with explained_os_errors(root):
        store.create()
    return store
