"""The `list` command."""

import click

from problemgen.cli.terminal import counted, json_option, say, say_columns, say_json


@click.command("list")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option("--topic", help="Only this topic.")
@json_option
def list_command(words: tuple[str, ...], topic: str | None, as_json: bool) -> None:
    """List the problems in the bank, or those that mention every WORD.

    \b
    Examples:
      problemgen list
      problemgen list --topic pumps
      problemgen list cavitation --json
    """
    from dataclasses import asdict

    from problemgen.problems.formula.properties import INSTALL_COOLPROP
    from problemgen.problems.source import bank_source
    from problemgen.workflow.bank import lacks_coolprop, list_problems

    found = list_problems(topic=topic, words=words)
    if as_json:
        say_json([asdict(listing) for listing in found])
        return
    say_columns(((p.id, p.topic, counted(len(p.parts), "part"), p.title) for p in found), indent="")
    for listing in found:
        if lacks_coolprop(bank_source(listing.id)):
            say(f"Note: {listing.id} needs CoolProp. {INSTALL_COOLPROP}", err=True)
    say(f"{counted(len(found), 'problem')}. To see one: problemgen preview ID", err=True)
