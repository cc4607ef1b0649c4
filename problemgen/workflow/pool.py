"""Doing many like jobs on several cores, in order, under any start method."""

import copyreg
import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, TypeVar

from problemgen.errors import ProblemgenError
from problemgen.problems.loading.problem import build_problem
from problemgen.problems.model import Problem
from problemgen.problems.source import Source

Job = TypeVar("Job")
Result = TypeVar("Result")

# A worker takes about as long to warm up as this many documents take to make.
_JOBS_WORTH_A_WORKER = 12
_CHUNK = 8


@contextmanager
def results_of(
    function: Callable[[Job], Result], jobs: Sequence[Job], workers: int
) -> Iterator[Iterator[Result]]:
    """The workers start at once, so the caller can do other things before it takes the results."""
    if jobs and not gc.isenabled():
        # A caller may pause the sweeps while it builds a class, but each PDF leaves cycles behind.
        gc.freeze()
        gc.enable()
    workers = min(workers, len(jobs) // _JOBS_WORTH_A_WORKER)
    if workers <= 1:
        yield map(function, jobs)
        return
    pool = ProcessPoolExecutor(workers, initializer=follow_parent)
    try:
        yield pool.map(function, jobs, chunksize=_CHUNK)
    except BrokenProcessPool:
        raise ProblemgenError(
            "a worker process stopped, perhaps for lack of memory",
            remedy="Nothing was changed. Run this again with --jobs 1.",
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def follow_parent() -> None:
    """A worker that outlived a killed run would hold the folder's lock, and write into it."""

    def exit_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_with_parent, daemon=True).start()


def _as_recipe(problem: Problem) -> tuple[Any, ...]:
    """A worker builds each problem once, so that all it caches about it stays valid."""
    source = problem.source
    attachments, corrections = tuple(source.attachments.items()), tuple(problem.corrections.items())
    return _from_recipe, (
        source.id,
        source.text,
        source.topic,
        source.file,
        source.first_markup,
        attachments,
        corrections,
    )


@lru_cache(maxsize=256)
def _from_recipe(
    problem_id: str,
    text: str,
    topic: str,
    file: str,
    first_markup: bool,
    attachments: tuple[tuple[str, bytes], ...],
    corrections: tuple[tuple[str, str], ...],
) -> Problem:
    source = Source(problem_id, text, topic, dict(attachments), file, first_markup=first_markup)
    return build_problem(source, dict(corrections))


copyreg.pickle(Problem, _as_recipe)
