"""The `solve` command."""

import click

from problemgen.cli.terminal import json_option, say, say_columns, say_json, say_notes

_ORIGINS = {"example": "(from the example)", "drawn": "(drawn)"}


@click.command()
@click.argument("problem")
@click.argument("inputs", metavar="[NAME=VALUE]...", nargs=-1)
@click.option("--read-charts", is_flag=True, help="Read the charts, not the example's readings.")
@json_option
def solve(problem: str, inputs: tuple[str, ...], read_charts: bool, as_json: bool) -> None:
    """Solve a problem for any inputs.

    A NAME is a given or a step. What is left out comes from the problem's first example, or is
    drawn if it has none.

    \b
    Examples:
      problemgen solve francis-turbine
      problemgen solve propeller-coefficients D="3 m" N="1400 rpm" CT=0.02
      problemgen solve problems/my-own.toml L=2.5 --json
    """
    from problemgen.workflow.solve import solve as run

    stated: dict[str, str] = {}
    for text in inputs:
        name, equals, value = map(str.strip, text.partition("="))
        if not equals or name in stated:
            cause = "is given twice" if equals else "is not NAME=VALUE"
            raise click.UsageError(f'{text!r} {cause}. Quote a value with a unit: D="3 m".')
        stated[name] = value
    solution = run(problem, stated, read_charts=read_charts)
    if as_json:
        say_json({name: {"value": q.value, "unit": q.unit} for name, q in solution.steps.items()})
    else:
        for heading, quantities in (("Givens", solution.givens), ("Steps", solution.steps)):
            say(heading)
            say_columns(
                (
                    name,
                    f"{q.value if isinstance(q.value, str) else format(q.value, '.6g')} {q.unit}",
                    _ORIGINS.get(q.origin, "") if stated else "",
                )
                for name, q in quantities.items()
            )
    if stated and (stale := [name for name, q in solution.steps.items() if q.origin == "example"]):
        names = ", ".join(stale)
        say_notes([f"{names}: as in the example. --read-charts reads them for your inputs."])
