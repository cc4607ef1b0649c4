"""Reading a schematic, from a problem file and the `.schematic.toml` file that it uses."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from problemgen.errors import ProblemError, suggest
from problemgen.problems.figures.keys import Label, SchematicKeys
from problemgen.problems.figures.model import Item, Lines, Schematic
from problemgen.problems.figures.parts import ANNOTATIONS, PARTS, Dimension, Element, Formula, Tank
from problemgen.problems.formula.tree import Expression
from problemgen.problems.loading.figures.reader import Reader
from problemgen.problems.toml_files import Section, at, exactly_one, parse_section
from problemgen.units import DIMENSIONLESS

_MOST_PARTS = 300


def read_schematic(place: str, keys: SchematicKeys, reader: Reader) -> Schematic:
    reader, shared, origin = reader.opened(keys)
    parts = _Parts(shared.labels | keys.labels)
    for prefix, tables in ((f"{origin}.", shared.parts), ("", keys.parts)):
        for number, table in enumerate(tables, start=1):
            parts.add(f"{prefix}parts[{number}]", table, reader)
    if not parts.items:
        raise ProblemError("the schematic is empty", remedy="Give it `parts`, or `use` a file.")
    if sum(item.part.repeat.count if item.part.repeat else 1 for item in parts.items) > _MOST_PARTS:
        cause = f"the schematic has more than {_MOST_PARTS} parts, with their copies"
        raise ProblemError(cause, place="parts", remedy="Simplify it, or use an image.")
    for name in keys.labels:
        if name not in parts.slots_used:
            remedy = suggest(name, sorted(parts.slots_used))
            raise ProblemError("no part has this slot", place=f"labels.{name}", remedy=remedy)
    return Schematic(
        **reader.common(
            place, keys.caption or shared.caption, keys.description or shared.description
        ),
        items=tuple(parts.items),
        labels=parts.labels,
        formulas=parts.formulas,
    )


@dataclass
class _Parts:
    slots: Mapping[str, Label]
    slots_used: set[str] = field(default_factory=set)
    items: list[Item] = field(default_factory=list)
    labels: dict[Label, Lines] = field(default_factory=dict)
    formulas: dict[str, Expression] = field(default_factory=dict)

    def add(self, place: str, table: dict[str, Any], reader: Reader) -> None:
        fixed = True
        with at(place):
            part = _read_part(table)
            reader = reader.narrowed(part.show)
            for key, source in _sources(part, ""):
                with at(key):
                    if isinstance(source, Label):
                        self.labels[source] = tuple(map(reader.text, self._filled(source)))
                    else:
                        self.formulas[source] = reader.formula(source, DIMENSIONLESS)
                        fixed = fixed and not self.formulas[source].names()
        is_blanked = part.label and not self.labels[part.label]
        if not (is_blanked and part.part in ANNOTATIONS):
            self.items.append(Item(place, part, fixed))

    def _filled(self, label: Label) -> Iterator[str]:
        for line in label:
            if not line.startswith("@"):
                yield line
            elif (name := line[1:]) in self.slots:
                self.slots_used.add(name)
                yield from self.slots[name]
            else:
                raise ProblemError(f"the slot {name!r} has no text", remedy="Add it to `labels`.")


def _read_part(table: dict[str, Any]) -> Element:
    name = table.get("part")
    if not isinstance(name, str) or name not in PARTS:
        cause = f"there is no part {name!r}" if name else "the key 'part' is missing"
        remedy = suggest(str(name), PARTS) or f"Use one of: {', '.join(PARTS)}."
        raise ProblemError(cause, place="part", remedy=remedy)
    part = parse_section(PARTS[name], table)
    if isinstance(part, Tank) and part.layers and part.level is not None:
        raise ProblemError("a tank has `level` or `layers`, not both", remedy="Remove one.")
    if isinstance(part, Dimension) and part.x is not None and part.y is not None:
        raise ProblemError("a dimension has `x` or `y`, not both", remedy="Remove one.")
    if part.repeat:
        with at("repeat"):
            exactly_one(part.repeat, "about", "step")
    return part


def _sources(value: object, key: str) -> Iterator[tuple[str, Label | Formula]]:
    """Every label and formula within a value, with its key."""
    if isinstance(value, Label | Formula):
        yield key, value
    elif isinstance(value, Section):
        for name, inner in value:
            yield from _sources(inner, f"{key}.{name}".lstrip("."))
    elif isinstance(value, list | tuple):
        for number, inner in enumerate(value, start=1):
            yield from _sources(inner, f"{key}[{number}]")
