"""Many random terms against the model of scores: python -m benchmarks.terms [TERMS]"""

import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.course_files import ONE_PROBLEM, Course
from tests.terms import Term

STEPS = 50


def main(terms: int) -> None:
    played: Counter[str] = Counter()
    for seed in range(terms):
        with TemporaryDirectory() as root:
            course = Course(Path(root))
            course.write("assignment.toml", ONE_PROBLEM)
            played += Term(course, seed).play(STEPS)
    print(f"{terms} terms agree with the model after each of {played.total()} steps: {played}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 40)
