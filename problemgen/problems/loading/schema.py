"""The keys of a problem file. docs/authors/problem-file.md explains them."""

from typing import Annotated, Any, Literal

from pydantic import Field, StrictBool

from problemgen.problems.toml_files import NumberOrText, Real, Section
from problemgen.units import Measure

_LONGEST_LIST = 30
MOST_OPTIONS = 26  # one for each letter
_Few = Annotated[list[str], Field(min_length=2, max_length=10)]


class MistakeKeys(Section):
    formula: str | None = None
    solve: str | None = None
    between: tuple[NumberOrText, NumberOrText] | None = None
    says: str
    credit: Annotated[Real, Field(ge=0, lt=1)] = 0


class VariableKeys(Section):
    symbol: str | None = None
    unit: str = ""
    measure: Measure | None = None
    mistakes: Annotated[list[MistakeKeys], Field(max_length=12)] = []
    meant: list[str] = []


class GivenKeys(VariableKeys):
    value: Real | None = None
    values: Annotated[list[Real], Field(min_length=1)] | None = None
    range: tuple[NumberOrText, NumberOrText] | None = None
    table: str | None = None
    step: Annotated[Real, Field(gt=0)] | None = None
    figures: Annotated[int, Field(ge=1, le=8)] | None = None
    hidden: StrictBool = False
    looked_up: StrictBool = False
    shown: StrictBool = False
    formula: str | None = None
    noise: NumberOrText | None = None
    count: Annotated[int, Field(ge=2, le=_LONGEST_LIST)] | None = None
    members: Annotated[list[Real], Field(min_length=2, max_length=_LONGEST_LIST)] | None = Field(
        None, alias="list"
    )
    label: str = ""


class OptionKeys(Section):
    name: str
    text: str | None = None
    figure: Annotated[int, Field(ge=1)] | None = None
    when: str | None = None
    why: str | None = None


class StepKeys(VariableKeys):
    why: str | None = None
    formula: str | None = None
    solve: str | _Few | None = None
    unknowns: _Few | None = None
    between: tuple[NumberOrText, NumberOrText] | None = None
    options: Annotated[list[OptionKeys], Field(min_length=2, max_length=MOST_OPTIONS)] | None = None
    answer: str | list[str] | None = None
    all_that_apply: StrictBool = False
    partial_credit: StrictBool = False
    direction: StrictBool = False
    in_terms_of: Annotated[list[str], Field(max_length=12)] = []
    function_of: Annotated[list[str], Field(max_length=3)] = []
    ask: str | None = None
    hint: str = ""
    reading: StrictBool = False
    tolerance: NumberOrText | None = None
    possible: tuple[float, float] | None = None
    via: str | None = None
    also: Annotated[list[str], Field(max_length=12)] = []

    @property
    def asks_formula(self) -> bool:
        return bool(self.in_terms_of or self.function_of)


class AxisKeys(Section):
    name: str
    symbol: str | None = None
    label: str = ""
    unit: str = ""
    values: list[Real] | None = None
    log: StrictBool = False


class CurveKeys(Section):
    symbol: str | None = None
    label: str = ""
    unit: str = ""
    at: list[Real] | None = None
    values: list[Real] | None = None
    formula: str | None = None
    log: StrictBool = False


class ColumnKeys(Section):
    symbol: str | None = None
    label: str = ""
    unit: str = ""
    values: Annotated[list[Real], Field(min_length=2, max_length=200)] | None = None
    names: Annotated[list[str], Field(min_length=2, max_length=200)] | None = None


class LookupKeys(Section):
    title: str = ""
    printed: StrictBool | None = None
    columns: Annotated[dict[str, ColumnKeys], Field(min_length=1, max_length=10)]


class ChartKeys(Section):
    use: str | None = None
    title: str | None = None
    axis: AxisKeys | None = None
    curve: Annotated[dict[str, CurveKeys], Field(max_length=12)] = {}
    stretch: dict[str, str] = {}


class ExampleKeys(Section):
    given: dict[str, NumberOrText | list[NumberOrText]] = {}
    expect: Annotated[dict[str, NumberOrText], Field(min_length=1)]
    tolerance: str = "0.1%"


class ProblemKeys(Section):
    format: Literal[1] = 1
    title: str
    topic: str | None = None
    statement: str
    data_table: list[list[str]] = []
    require: Annotated[list[str], Field(max_length=100)] = []
    meant: list[str] = []
    pool: Annotated[int, Field(ge=1)] | None = None
    given: Annotated[dict[str, GivenKeys], Field(max_length=100)] = {}
    table: dict[str, Annotated[list[dict[str, NumberOrText]], Field(min_length=1)]] = {}
    lookup: Annotated[dict[str, LookupKeys], Field(max_length=10)] = {}
    chart: Annotated[dict[str, ChartKeys], Field(max_length=10)] = {}
    step: Annotated[dict[str, StepKeys], Field(min_length=1, max_length=100)]
    figure: Annotated[list[dict[str, Any]], Field(max_length=10)] = []
    example: Annotated[list[ExampleKeys], Field(max_length=50)] = []
