"""Long jobs, which go on while a page shows how far they are."""

import secrets
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from threading import Event, Lock, Thread
from typing import Any

from problemgen.errors import ProblemgenError
from problemgen.workflow.instructor.apart import failure, run_apart

_MOST_KEPT = 50
_MOST_SILENT_SECONDS = 900


@dataclass
class Job:
    """Work on the assignment `name`. `then` is the caller's note of where to go afterwards."""

    owner: str
    name: str
    title: str
    then: Any
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    task: str = ""
    done: int = 0
    total: int = 0
    result: Any = None
    error: ProblemgenError | None = None
    ended: Event = field(default_factory=Event)

    def report(self, task: str, done: int, total: int) -> None:
        self.task, self.done, self.total = task, done, total


class Jobs:
    """One job at a time for each assignment. The last few are remembered until the site stops."""

    def __init__(self, after_each: Callable[[], None]) -> None:
        self._jobs: dict[str, Job] = {}
        self._after_each, self._lock = after_each, Lock()

    def start(self, job: Job, function: Callable[..., Any]) -> None:
        """`function` is run apart, and is given `progress`."""
        with self._lock:
            if other := self.running(job.name):
                cause = f"other work on this assignment is still going on ({other.title})"
                raise ProblemgenError(cause, remedy="Wait for it to finish, then try again.")
            old = [each for each in self._jobs.values() if each.ended.is_set()][:-_MOST_KEPT]
            self._jobs = {each.id: each for each in (*self._jobs.values(), job) if each not in old}
        Thread(target=self._run, args=(job, function), daemon=True).start()

    def get(self, owner: str, job_id: str) -> Job | None:
        job = self._jobs.get(job_id)
        return job if job and job.owner == owner else None

    def running(self, name: str) -> Job | None:
        jobs = self._jobs.values()
        return next((job for job in jobs if job.name == name and not job.ended.is_set()), None)

    def _run(self, job: Job, function: Callable[..., Any]) -> None:
        try:
            job.result = run_apart(function, seconds=_MOST_SILENT_SECONDS, progress=job.report)
            self._after_each()
        except ProblemgenError as error:
            job.error = error
        except OSError as error:
            job.error = ProblemgenError(f"the work could not be done: {error.strerror}")
        except Exception:
            job.error = failure(traceback.format_exc())
        finally:
            job.ended.set()
