"""The `check` command."""

from typing import TYPE_CHECKING

import click

from problemgen.cli.terminal import counted, json_option, progress_bars, say, say_columns, say_json

if TYPE_CHECKING:
    from problemgen.problems.checks.self_test import Check, PartCheck


@click.command()
@click.argument("problems", metavar="[PROBLEM]...", nargs=-1)
@click.option("--draws", type=click.IntRange(10, 1_000_000), default=10_000, show_default=True)
@json_option
def check(problems: tuple[str, ...], draws: int, as_json: bool) -> None:
    """Test problem files, or the whole bank.

    It tries the examples and the dimensions, draws many variants, and lays some out. The exit
    status is 1 if it finds a fault. A warning, of a likely slip, does not change it.

    \b
    Examples:
      problemgen check problems/my-own.toml
      problemgen check --draws 1000 --json
    """
    from dataclasses import asdict

    from problemgen.workflow.check import check as run

    with progress_bars() as progress:
        checks = run(problems, draws=draws, progress=progress)
    failed = sum(not each.ok for each in checks)
    if as_json:
        say_json([{"ok": each.ok, **asdict(each)} for each in checks])
    else:
        for each in checks:
            _describe(each)
        warned = sum(bool(each.warnings) for each in checks)
        more = f", {warned} with warnings" if warned else ""
        say(f"{counted(len(checks), 'problem')} checked; {failed or 'none'} with findings{more}.")
    if failed:
        raise click.exceptions.Exit(1)


def _describe(check: "Check") -> None:
    verdict = f"ok, but {counted(len(check.warnings), 'warning')}" if check.warnings else "ok"
    say(f"{check.problem}: {verdict if check.ok else 'FAILED'}")
    if check.parts:
        say(
            f"  {counted(check.examples, 'example')}; {check.distinct:,} distinct variants in "
            f"{check.draws:,} draws, of roughly {float(f'{check.variants:.1g}'):,.0f} in all"
        )
        say(f"  {check.rejected:.1%} of draws rejected; {check.not_finite:.1%} not finite")
        say_columns(((f"{share:6.2%}", why) for why, share in check.rejections.items()), "    ")
        rows = [(p.name, _range(p), f"{p.classmate_passes:.1%}") for p in check.parts]
        if check.classmate_passes_all is not None:
            rows.append(("all numbers", "", f"{check.classmate_passes_all:.1%}"))
        say_columns([("part", "answers", "a copied answer passes"), *rows])
    for remark in check.remarks:
        line = f" (line {remark.line})" if remark.line else ""
        say(f"  {'warning' if remark.kind else 'finding'}: {remark}{line}")
    for note in check.notes:
        say(f"  note: {note}")
    say()


def _range(part: "PartCheck") -> str:
    if part.outcomes:
        return ", ".join(f"{name} {share:.0%}" for name, share in part.outcomes.items() if share)
    return "a formula" if part.low is None else f"{part.low:.4g} to {part.high:.4g} {part.unit}"
