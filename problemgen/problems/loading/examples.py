"""Reading the worked examples of a problem file."""

from collections.abc import Sequence

from problemgen.errors import ProblemError
from problemgen.problems.examples import over_defaults, read_inputs
from problemgen.problems.loading.schema import ExampleKeys
from problemgen.problems.model import Derived, Example, Listed, Problem
from problemgen.problems.tolerance import parse_tolerance
from problemgen.problems.toml_files import at


def read_examples(problem: Problem, examples: Sequence[ExampleKeys]) -> tuple[Example, ...]:
    """Constants may be left out, and later examples take other givens from the first."""
    defaults = dict.fromkeys(problem.tables, 0.0)
    for name, given in problem.givens.items():
        if isinstance(given.draw, Listed) and len(given.draw.values) == 1:
            defaults[name] = given.draw.values[0]
        elif given.hidden and not isinstance(given.draw, Derived):
            defaults[name] = 1.0
    found: list[Example] = []
    for number, keys in enumerate(examples, start=1):
        with at(f"example[{number}].given"):
            inputs = over_defaults(problem, defaults, read_inputs(problem, keys.given))
            needed = (
                n for n, given in problem.givens.items() if not isinstance(given.draw, Derived)
            )
            if missing := [name for name in needed if name not in inputs]:
                raise ProblemError(f"it has no value for {', '.join(missing)}", remedy="Add it.")
        with at(f"example[{number}].expect"):
            expect = read_inputs(problem, keys.expect)
        with at(f"example[{number}].tolerance"):
            found.append(Example(inputs, expect, parse_tolerance(keys.tolerance)))
        defaults = {k: v for k, v in found[0].inputs.items() if k not in problem.steps}
    return tuple(found)
