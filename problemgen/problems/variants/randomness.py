"""Random numbers that are a pure function of their labels.

No generator holds state, so a student's numbers cannot depend on who was drawn before them, on
how the class is batched, or on the version of numpy.
"""

import hashlib
import json
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from problemgen.problems.formula.evaluate import Array

Streams = NDArray[np.uint64]


def digest(*labels: str | int) -> int:
    """64 bits that depend on every label, and reveal none."""
    text = json.dumps(labels)
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest())


def streams_for(keys: Sequence[int]) -> Streams:
    return np.array(keys, dtype=np.uint64)


def branch(streams: Streams, numbers: range) -> Streams:
    """For each stream, a row of new ones: one for each number."""
    return _mix(streams[:, None] ^ _mix(np.array(numbers, dtype=np.uint64)))


def uniform(streams: Streams, label: str) -> Array:
    """A number in [0, 1) from each stream."""
    return (_mix(streams ^ np.uint64(digest(label))) >> np.uint64(11)) / 2.0**53


def permutations(streams: Streams, label: str, size: int) -> NDArray[np.intp]:
    """An order of `size` things from each stream."""
    return np.argsort(uniform(branch(streams, range(size)), label), axis=1, kind="stable")


def _mix(state: Streams) -> Streams:
    """The output function of the SplitMix64 generator."""
    state = state + np.uint64(0x9E3779B97F4A7C15)
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state ^ (state >> np.uint64(31))
