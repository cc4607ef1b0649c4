"""Running a function in a process of its own, where it cannot slow or hang the site."""

import logging
import multiprocessing
import os
import sys
import traceback
from collections.abc import Callable
from functools import cache
from multiprocessing.connection import Connection
from threading import BoundedSemaphore
from typing import Any, TypeVar

from problemgen.errors import ProblemgenError
from problemgen.workflow.pool import follow_parent
from problemgen.workflow.progress import Progress

log = logging.getLogger(__name__)

Result = TypeVar("Result")

_MOST_MEMORY = 4 * 2**30
_WAITING_PAGES = BoundedSemaphore(4)
_PRELOADED = [f"{__package__}.showing", f"{__package__}.grading"]


def run_for_page(function: Callable[..., Result], seconds: float = 20) -> Result:
    """As `run_apart`, while a request waits. Few may, so that most threads are left to students."""
    if not _WAITING_PAGES.acquire(blocking=False):
        raise ProblemgenError("the site is busy with other previews", remedy="Try again shortly.")
    try:
        return run_apart(function, seconds=seconds)
    finally:
        _WAITING_PAGES.release()


def run_apart(
    function: Callable[..., Result], *, seconds: float, progress: Progress | None = None
) -> Result:
    """What `function` returns or raises. It is stopped after `seconds` with no progress.

    It and its result must pickle. If `progress` is given, it is passed on by that name.
    """
    receiver, sender = _context().Pipe(duplex=False)
    arguments = function, sender, progress is not None
    process = _context().Process(target=_work, args=arguments, daemon=True)
    with sender:
        process.start()
    try:
        result: Result = _outcome(receiver, seconds, progress)
        return result
    finally:
        process.kill()
        process.join()
        receiver.close()


def failure(details: str) -> ProblemgenError:
    """Log a fault of our own, and give what a page may say of it."""
    log.error("%s", details)
    remedy = "The window in which problemgen serve runs has the details."
    return ProblemgenError("something went wrong in problemgen", remedy=remedy)


@cache
def _context() -> Any:
    """A server has threads, so it must not fork itself. A fork server has the imports ready."""
    if sys.platform != "linux":
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(_PRELOADED)
    return context


def _outcome(receiver: Connection, seconds: float, progress: Progress | None) -> Any:
    while receiver.poll(seconds):
        try:
            kind, value = receiver.recv()
        except EOFError:
            raise ProblemgenError("the work stopped, perhaps for lack of memory") from None
        if kind == "result":
            return value
        if kind == "error":
            raise value
        if kind == "failure":
            raise failure(value)
        assert progress
        progress(*value)
    raise ProblemgenError(
        f"this took more than {seconds:g} seconds, and was stopped",
        remedy="Look for a loop in the problem's text, or a very long list or formula.",
    )


def _work(function: Callable[..., Any], sender: Connection, reports: bool) -> None:
    follow_parent()
    if sys.platform == "linux":
        import resource

        # Students come first.
        os.nice(5)
        if resource.getrlimit(resource.RLIMIT_DATA)[1] == resource.RLIM_INFINITY:
            resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))
    options = {"progress": lambda *where: sender.send(("progress", where))} if reports else {}
    try:
        sender.send(("result", function(**options)))
    except ProblemgenError as error:
        sender.send(("error", error))
    except MemoryError:
        sender.send(("error", ProblemgenError("this needs too much memory, and was stopped")))
    except Exception:
        sender.send(("failure", traceback.format_exc()))
