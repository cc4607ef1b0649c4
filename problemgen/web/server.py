"""Running the site."""

import logging
import os
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from threading import Event, Thread
from urllib.parse import urlsplit

from waitress.server import BaseWSGIServer, create_server

from problemgen.course.transaction import explained_os_errors
from problemgen.errors import FolderError, ProblemgenError
from problemgen.exchange.loopback import is_loopback
from problemgen.web import instructor
from problemgen.web.app import create_app
from problemgen.web.body_limit import MOST_FROM_ANYONE, limited_channel
from problemgen.workflow.links import site_address
from problemgen.workflow.lti.grades import GradeSender
from problemgen.workflow.site.site import Site

log = logging.getLogger(__name__)

_LOOK_EVERY_SECONDS = 2
# Each open browser holds one or two. Windows can watch no more than 512.
_CONNECTIONS = 500
_IDLE_SECONDS = 15
# Most of them only wait, to be marked together.
_THREADS = 16


@dataclass(frozen=True)
class Serving:
    """`links` has each assignment's links.csv. `port` is the one that the site listens on.

    `instructor_url` is the secret link to the instructor's pages. It lasts for this run.
    """

    url: str
    port: int
    links: tuple[Path, ...]
    notices: tuple[str, ...]
    instructor_url: str = ""


def serve(
    directory: str | PathLike[str],
    *,
    host: str = "127.0.0.1",
    port: int = 8000,
    url: str | None = None,
    classroom: bool = False,
    ready: Callable[[Serving], None] = lambda serving: None,
) -> None:
    """Serve an issued folder, a folder of them, or a new folder, until interrupted.

    `url` is the address that students use. Beyond this computer it must be HTTPS, unless this is
    a `classroom` network. `ready` is called once the links are written and the site listens.
    The instructor's pages start processes, so a script calls this under a `__main__` guard.
    """
    url = url and site_address(url)
    _refuse_unsafe(host, url, classroom)
    with _bound(host, port) as listener:
        port = listener.getsockname()[1]
        url = url or f"http://{f'[{host}]' if ':' in host else host}:{port}"
        site = _open(Path(directory), url)
        app = create_app(site)
        server = create_server(
            app,
            sockets=[listener],
            url_scheme=urlsplit(url).scheme,
            url_prefix=urlsplit(url).path,
            threads=_THREADS,
            ident="problemgen",
            max_request_body_size=MOST_FROM_ANYONE,
            connection_limit=_CONNECTIONS,
            channel_timeout=_IDLE_SECONDS,
            cleanup_interval=_IDLE_SECONDS // 3,
        )
        assert isinstance(server, BaseWSGIServer)
        server.channel_class = limited_channel(app)
        # It would warn of every request that has to wait its turn.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        links = tuple(hosted.folder.links for hosted in site.assignments().values())
        with _watching(site), GradeSender(site).running():
            ready(Serving(url, port, links, tuple(site.notices()), instructor.link(app, url)))
            server.run()


def _refuse_unsafe(host: str, url: str | None, classroom: bool) -> None:
    address = urlsplit(url or "")
    is_private = is_loopback(host) and (not url or is_loopback(address.hostname))
    if not (is_private or classroom or address.scheme == "https"):
        raise ProblemgenError(
            "without HTTPS, others on the network could read the students' links",
            remedy="Put the site behind a proxy, and give its address as --url https://... "
            "On a classroom network that you trust, add --classroom.",
        )
    if not url and host in ("", "0.0.0.0", "::"):
        remedy = "Give this computer's address too, such as --url http://192.168.1.20:8000."
        raise ProblemgenError(f"a link cannot lead to {host!r}", file="--host", remedy=remedy)


def _bound(host: str, port: int) -> socket.socket:
    """The port is taken first, so that a second run cannot rewrite the links of the first."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    try:
        if os.name == "posix":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((host, port))
    except OSError as error:
        listener.close()
        remedy = "If the site is not running already, choose another --port or --host."
        cause = f"cannot listen on {host}, port {port}: {error.strerror}"
        raise ProblemgenError(cause, remedy=remedy) from None
    return listener


def _open(root: Path, url: str) -> Site:
    if root.is_file():
        raise FolderError("it is a file", file=root, remedy="Name a folder, which may be new.")
    with explained_os_errors(root):
        root.mkdir(parents=True, exist_ok=True)
    site = Site(root, url)
    if site.faults and not site.assignments():
        raise next(iter(site.faults.values()))
    return site


@contextmanager
def _watching(site: Site) -> Iterator[None]:
    """A new student or assignment needs its links before anyone can ask for it."""
    stopped = Event()

    def watch() -> None:
        while not stopped.wait(_LOOK_EVERY_SECONDS):
            try:
                site.tick()
            except Exception:
                log.exception("The folder could not be read.")

    Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        stopped.set()
