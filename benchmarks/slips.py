"""The rates in docs/instructors/follow-through.md: `python -m benchmarks.slips [PROBLEM...]`."""

import sys
from collections import Counter

from problemgen.problems.source import bank_files
from tests.grading.marking.slip_trials import Trial

SLIPPING_CLASS, GUESSING_CLASS = 50, 500


def share(counts: Counter[str], name: str, total: int) -> str:
    return f"{counts[name]} of {total} ({counts[name] / max(total, 1):.1%})"


def main() -> None:
    counts: Counter[str] = Counter()
    for problem_id in sys.argv[1:] or bank_files():
        own = (
            Trial(problem_id, SLIPPING_CLASS).slips() + Trial(problem_id, GUESSING_CLASS).guesses()
        )
        if costly := own["one part"] + own["more parts"]:
            carried = share(own, "carried", own["guesses"])
            one_part = share(own, "one part", costly)
            print(f"{problem_id}: one part {one_part}; guesses carried {carried}")
        counts += own
    costly = counts["one part"] + counts["more parts"]
    print(f"\nSlips that cost exactly one part: {share(counts, 'one part', costly)}")
    print(f"Not counted: {counts['no part']} within tolerance, {counts['no value']} with no value")
    for name in ("told rightly", "told otherwise"):
        print(f"Miscopied givens {name}: {share(counts, name, counts['miscopies'])}")
    for name in ("carried", "told"):
        print(f"Guesses {name}: {share(counts, name, counts['guesses'])}")


if __name__ == "__main__":
    main()
