import time
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from problemgen.workflow.site.together import Together


def test_those_who_wait_are_served_in_one_call_and_a_key_only_once_in_it():
    calls, started, release = [], Event(), Event()

    def square(numbers):
        calls.append(sorted(numbers))
        started.set()
        release.wait()
        return [number**2 for number in numbers.values()]

    together = Together(square)
    with ThreadPoolExecutor(4) as threads:
        results = [threads.submit(together, "a", 1)]
        started.wait()
        results += [threads.submit(together, *job) for job in (("b", 2), ("c", 3), ("c", 4))]
        while len(together._waiting) < 4:
            time.sleep(0.001)
        release.set()
    assert [each.result() for each in results] == [1, 4, 9, 16]
    assert calls == [["a"], ["b", "c"], ["c"]]


def test_a_job_that_fails_is_not_done_again_for_others():
    together = Together(lambda numbers: [1 / number for number in numbers.values()])
    with pytest.raises(ZeroDivisionError):
        together("a", 0)
    assert together("b", 2) == 0.5
