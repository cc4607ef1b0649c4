"""What a formula may mention."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from problemgen.problems.formula.charts import Chart
from problemgen.problems.formula.lookups import LookupTable
from problemgen.problems.formula.statistics import DataList
from problemgen.problems.formula.tree import Expression


@dataclass(frozen=True)
class Vocabulary:
    """`choices` have their options. A name in `stand_ins` is read as that tree."""

    numbers: Collection[str]
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    charts: Mapping[str, Chart] = field(default_factory=dict)
    lookups: Mapping[str, LookupTable] = field(default_factory=dict)
    lists: Mapping[str, DataList] = field(default_factory=dict)
    stand_ins: Mapping[str, Expression] = field(default_factory=dict)
    # Whether a look-up may read a column of names.
    takes_names: bool = False
