"""The rates in docs/instructors/copying.md: `python -m benchmarks.copying [PROBLEM...]`."""

import sys
from collections import Counter

from tests.classroom import SIX_PROBLEMS, assignment_of, assignment_text
from tests.grading.copying.trials import copying_counts, honest_flags

HONEST_CLASSES, COPYING_CLASSES, CLASS_SIZE = 200, 50, 200


def main() -> None:
    assignment = assignment_of(assignment_text(sys.argv[1:] or SIX_PROBLEMS))
    counts: Counter[str] = Counter()
    for seed in range(COPYING_CLASSES):
        counts += copying_counts(assignment, CLASS_SIZE, seed)
    for kind, what in (("whole", "a whole sheet"), ("three", "three problems")):
        print(
            f"Copied {what}: {counts[f'{kind} flagged']} of {counts[kind]} flagged with the "
            f"right source; mean score {counts[f'{kind} percent'] / counts[kind]:.1f}%"
        )
    print(f"Also flagged: {counts['sources flagged']} sources, {counts['others flagged']} others")
    flagged = sum(bool(honest_flags(assignment, CLASS_SIZE, s)) for s in range(HONEST_CLASSES))
    print(f"Honest classes of {CLASS_SIZE} with any flag: {flagged} of {HONEST_CLASSES}")


if __name__ == "__main__":
    main()
