"""Reading a step whose answer is among options: words, figures, or the names in a table."""

from dataclasses import replace
from itertools import combinations

from problemgen.errors import ProblemError, suggest
from problemgen.problems.formula.lookups import name_is_no_number, names_read
from problemgen.problems.formula.parse import parse_condition
from problemgen.problems.formula.tree import Expression
from problemgen.problems.loading.schema import MOST_OPTIONS, OptionKeys, StepKeys
from problemgen.problems.loading.scope import Scope
from problemgen.problems.model import Choice, Option, Problem, option_key
from problemgen.problems.toml_files import at


def read_choice(keys: StepKeys, scope: Scope) -> Choice:
    options = []
    for number, option in enumerate(keys.options or (), start=1):
        with at(f"options[{number}]"):
            options.append(_option(option, scope))
    with at("options"):
        _check_distinct(options)
        figures = {option.figure for option in options} - {None}
        if figures and len(figures) < len(options):
            raise ProblemError("some are figures", remedy="Give each a `figure` of its own.")
    choice = _settled(tuple(options), keys)
    shuffle = choice.shuffle or bool(figures)
    return replace(choice, shuffle=shuffle, partial_credit=keys.partial_credit)


def read_named_size(tree: Expression, scope: Scope) -> Choice | None:
    """A formula that looks up a name is a choice among the names. None for any other."""
    if any(names_read(node) for child in tree.children() for node in child.walk()):
        raise name_is_no_number()
    if not (names := names_read(tree)):
        return None
    if len(names) > MOST_OPTIONS:
        cause = f"its {len(names)} names would be the options, and a choice has {MOST_OPTIONS}"
        raise ProblemError(f"{cause} at the most", remedy="Leave out rows that nobody needs.")
    options = [_option(OptionKeys(name=name), scope) for name in names]
    _check_distinct(options)
    return Choice(tuple(options), 0, shuffle=False, row=tree)


def check_option_figures(problem: Problem) -> None:
    steps = [step for step in problem.steps.values() if step.option_figures]
    on_sheet = {place for place, each in enumerate(problem.figures) if each.show != "solution"}
    for step in steps:
        if missing := set(step.option_figures) - on_sheet:
            cause = f"the sheet has no figure {min(missing) + 1}"
            remedy = "Count the [[figure]] tables from 1."
            raise ProblemError(cause, place=f"step.{step.name}.options", remedy=remedy)
    for first, second in combinations(steps, 2):
        own, other = second.option_figures, first.option_figures
        if own != other and not set(own).isdisjoint(other):
            cause = f"it shares figures with {first.name}, and a figure has only one letter"
            remedy = "List the same figures in both, in the same order."
            raise ProblemError(cause, place=f"step.{second.name}.options", remedy=remedy)


def _option(keys: OptionKeys, scope: Scope) -> Option:
    if not option_key(keys.name):
        raise ProblemError("an option's name needs a letter or a digit", place="name")
    if keys.figure and keys.text:
        remedy = "Give the figure a `caption` instead."
        raise ProblemError("an option that is a figure has no text", place="text", remedy=remedy)
    if keys.figure and len(keys.name) == 1:
        cause = "figures are shuffled, so this could be taken for another's letter"
        raise ProblemError(cause, place="name", remedy="Give it a longer name.")
    when = parse_condition(keys.when, scope.vocabulary(hidden=False)) if keys.when else None
    why = scope.solution_text(keys.why) if keys.why else None
    if keys.figure:
        return Option(keys.name, scope.sheet_text(""), when, why, keys.figure - 1)
    return Option(keys.name, scope.sheet_text(keys.text or keys.name), when, why)


def _check_distinct(options: list[Option]) -> None:
    if len({option_key(option.name) for option in options}) < len(options):
        raise ProblemError("two options have the same name")


def _settled(options: tuple[Option, ...], keys: StepKeys) -> Choice:
    names, answer = [option.name for option in options], keys.answer
    if keys.all_that_apply:
        return _selection(options, answer)
    if isinstance(answer, list):
        remedy = "Name one option, or add `all_that_apply = true`."
        raise ProblemError("a choice has one right option", place="answer", remedy=remedy)
    plain = [index for index, option in enumerate(options) if option.when is None]
    if answer is not None and len(plain) == len(options):
        if answer not in names:
            raise ProblemError(
                "no option has this name", place="answer", remedy=suggest(answer, names)
            )
        return Choice(options, names.index(answer), shuffle=_can_shuffle(names))
    if answer is not None or len(plain) != 1:
        raise ProblemError(
            "the right option is not settled",
            remedy="Either name it with `answer`, or give every option but one a `when`.",
        )
    return Choice(options, plain[0], shuffle=False)


def _selection(options: tuple[Option, ...], answer: str | list[str] | None) -> Choice:
    """Those in `answer` always apply; any other applies where its `when` holds."""
    names = [option.name for option in options]
    always = [answer] if isinstance(answer, str) else answer or []
    for name in always:
        if name not in names:
            cause = f"no option has the name {name!r}"
            raise ProblemError(cause, place="answer", remedy=suggest(name, names))
        if options[names.index(name)].when:
            cause = f"{name!r} is in `answer`, and has a `when` too"
            raise ProblemError(cause, place="answer", remedy="Keep one of the two.")
    is_computed = any(option.when for option in options)
    if not (always or is_computed):
        remedy = "List those that always apply in `answer`, or give some a `when`."
        raise ProblemError("no option applies", remedy=remedy)
    chosen = sum(1 << names.index(name) for name in set(always))
    return Choice(options, chosen, shuffle=_can_shuffle(names) and not is_computed, several=True)


def _can_shuffle(names: list[str]) -> bool:
    """Shuffled, "B" could be one option's name and another's letter."""
    return not all(len(name) == 1 and name.isalpha() for name in names)
