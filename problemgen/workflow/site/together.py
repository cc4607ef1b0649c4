"""Doing in one call the work of all the threads that are waiting for it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from threading import Lock
from typing import Generic, TypeVar

Given = TypeVar("Given")
Result = TypeVar("Result")


@dataclass(eq=False)
class _Job(Generic[Given, Result]):
    key: str
    given: Given
    results: list[Result] = field(default_factory=list)


class Together(Generic[Given, Result]):
    """For `work` that costs little more for many keys than for one. A lone caller never waits."""

    def __init__(self, work: Callable[[Mapping[str, Given]], Sequence[Result]]) -> None:
        self._work, self._turn = work, Lock()
        self._waiting: list[_Job[Given, Result]] = []

    def __call__(self, key: str, given: Given) -> Result:
        own: _Job[Given, Result] = _Job(key, given)
        self._waiting.append(own)
        with self._turn:
            try:
                if not own.results:
                    # Of two jobs with one key, the other is done in its own turn.
                    jobs = {job.key: job for job in (*self._waiting, own) if not job.results}
                    results = self._work({each: job.given for each, job in jobs.items()})
                    for job, result in zip(jobs.values(), results, strict=True):
                        job.results.append(result)
            finally:
                self._waiting.remove(own)
        return own.results[0]
