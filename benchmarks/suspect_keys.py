"""The table in docs/instructors/report.md: `python -m benchmarks.suspect_keys`."""

from tests.grading.suspect_trials import rates

if __name__ == "__main__":
    for size in (12, 20, 30, 200):
        print(f"| {size} |", " | ".join(f"{rate:.1%}" for rate in rates(size, 200)), "|")
