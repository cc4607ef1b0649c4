"""Machines and fittings, each drawn about its centre for a flow from left to right."""

import math
from collections.abc import Callable

from problemgen.documents.figures.geometry import arc, heading, rectangle, smoothed, turn
from problemgen.documents.figures.style import OUTLINE, SCHEMATIC_PENS, THIN
from problemgen.documents.figures.surface import Surface
from problemgen.problems.figures.parts import Block, Gauge, Instrument, Side, Symbol
from problemgen.typeset.marks import Pen

_FINE = Pen(0.6, rounded=True)


def symbol(surface: Surface, part: Symbol) -> None:
    centre, angle = surface.point(part.at), surface.angle(part.angle)
    draw, side = _SYMBOLS[part.part]
    faces_left = 90 < angle % 360 < 270  # it is mirrored then, so that it stays upright
    with surface.placed(centre, angle, part.size, part.flip != faces_left):
        draw(surface)
    surface.label_around(side, centre)


def block(surface: Surface, part: Block) -> None:
    centre, size = surface.point(part.at), surface.point(part.size)
    surface.shape(rectangle(centre - size / 2, size), part.shade)
    if part.side in (None, "centre"):
        surface.label(centre, enclosed=True)
    else:
        surface.label_around("n")


def gauge(surface: Surface, part: Gauge) -> None:
    centre = surface.point(part.at)
    radius = 13.0 if isinstance(part, Instrument) else 7.0
    if part.to:
        end = surface.point(part.to)
        surface.line([centre + radius * heading(end - centre), end], Pen(0.85))
    surface.circle(centre, radius)
    if isinstance(part, Instrument):
        surface.tag(part.text, centre)
    else:
        for angle in range(-30, 211, 40):
            surface.line([centre + 5 * turn(angle), centre + 6.6 * turn(angle)], Pen(0.35))
        surface.line([centre - 2 * turn(50), centre + 4.6 * turn(50)], _FINE)
        surface.circle(centre, 1, "black", None)
    surface.label_around("n", centre)


def water_mark(surface: Surface) -> None:
    surface.shape([0, 3.2 + 5.2j, -3.2 + 5.2j], "white", _FINE)
    for half, depth in ((4.2, 1.8j), (2.2, 3.5j)):
        surface.line([-half - depth, half - depth], THIN)


def _pump(surface: Surface) -> None:
    surface.shape([-6 - 8j, -11 - 15j, 11 - 15j, 6 - 8j], "mid")
    surface.circle(0, 12)
    surface.line([12j, 12, -12j], _FINE)


def _blower(surface: Surface) -> None:
    scroll = [(20 - 7 * step / 40) * turn(90 + 7.75 * step) for step in range(41)]
    surface.shape([25 + 20j, *scroll, complex(25, scroll[-1].imag)], "pale")
    surface.circle(0, 10, "white", _FINE)
    for angle in range(0, 360, 45):
        surface.line(smoothed([r * turn(angle + a) for r, a in ((3, 0), (7, 12), (10, 32))]), THIN)
    surface.circle(0, 3, "mid", _FINE)


def _blades(surface: Surface, radius: float, widest: float) -> None:
    profile = [(0.05, 0.25), (0.3, 0.65), (0.62, 1), (0.9, 0.68), (0.985, 0.28)]
    edge = [complex(widest * width, radius * reach) for reach, width in profile]
    blade = smoothed([*edge, *(-0.7 * p.real + 1j * p.imag for p in reversed(edge))], closed=True)
    for sign in (1, -1):
        surface.shape([sign * point for point in blade], "mid", _FINE)


def _pod(surface: Surface, nose: float, tail: float, radius: float) -> None:
    half = [complex(p.real * (nose if p.real > 0 else tail), p.imag * radius) for p in _OVAL]
    surface.shape(half, "white", _FINE)


_OVAL = [turn(angle) for angle in range(0, 360, 12)]


def _fan(surface: Surface) -> None:
    _blades(surface, 15, 4.2)
    _pod(surface, 10, 6, 3.2)


def _propeller(surface: Surface) -> None:
    _blades(surface, 40, 4.4)
    _pod(surface, 10, 30, 5)
    surface.line([-3 + 5j, -3 - 5j], THIN)


def _casing(surface: Surface, inlet: float, outlet: float) -> None:
    surface.shape([-15 + inlet * 1j, -15 - inlet * 1j, 15 - outlet * 1j, 15 + outlet * 1j], "pale")


def _valve_body(surface: Surface) -> None:
    surface.shape(rectangle(-9 - 6j, 18 + 12j), "white", None)  # hides the pipe behind it
    surface.shape([-9 + 6j, -9 - 6j, 9 + 6j, 9 - 6j])


def _hand_valve(surface: Surface) -> None:
    _valve_body(surface)
    surface.line([0, 11j])
    surface.line([-5 + 11j, 5 + 11j], Pen(1.4, rounded=True))


def _control_valve(surface: Surface) -> None:
    _valve_body(surface)
    surface.line([0, 14j])
    surface.shape([14j + complex(p.real, 0.75 * p.imag) for p in arc(0, 8.5, 0, 180)], "pale")


def _exchanger(surface: Surface) -> None:
    surface.shape([*arc(22, 11, -90, 90), *arc(-22, 11, 90, 270)], "pale")
    for x in (-21, 21):
        surface.line([x - 11j, x + 11j], _FINE)
    for y in (-6.6j, -2.2j, 2.2j, 6.6j):
        surface.line([y - 21, y + 21], THIN)
    for stub in (-17 + 11j, 11 - 16j):
        surface.shape(rectangle(stub, 6 + 5j), "white", _FINE)


def _rotor(surface: Surface) -> None:
    surface.shape([-1.6, -3.4 - 70j, 3.4 - 70j, 1.6], "pale", _FINE)
    surface.circle(0, 40, "none", SCHEMATIC_PENS["dashed"])
    blade = [1j, 5 + 1.2j, 10 + 4.4j, 39 + 0.9j, 40, 39 - 0.6j, 10 - 1.5j, -1j]
    for angle in (90, 210, 330):
        surface.shape([point * turn(angle) for point in blade], "mid", _FINE)
    surface.circle(0, 3, "white", _FINE)


def _windmill(surface: Surface) -> None:
    levels = [complex(2 + depth / 7, -depth) for depth in (0, 26, 39, 54, 70)]
    for sign in (1, -1):
        leg = [complex(sign * point.real, point.imag) for point in levels]
        surface.line(leg)
        surface.line([complex(p.real * (-1) ** i, p.imag) for i, p in enumerate(leg)], THIN)
    for radius in (11, 20):
        surface.circle(0, radius, "none", THIN)
    for angle in range(0, 360, 24):
        sail = [
            8 * turn(angle - 5),
            25 * turn(angle - 8),
            25 * turn(angle + 8),
            8 * turn(angle + 5),
        ]
        surface.line([0, 8 * turn(angle)], THIN)
        surface.shape(sail, "light", THIN)
    surface.circle(0, 2.2, "dark", _FINE)


def _wheel(surface: Surface) -> None:
    cup = [-23j, *arc(-30j, 5, -90, 90)[::-1]]
    for angle in range(0, 360, 30):
        surface.shape([point * turn(angle) for point in cup], "mid", _FINE)
    surface.circle(0, 24, "pale")
    surface.circle(0, 6, "white", _FINE)
    surface.circle(0, 2.5, "dark", None)


def _bucket(surface: Surface) -> None:
    cups = [*arc(10j, 10, 90, -90), *arc(-10j, 10, 90, -90)]
    back = [*arc(-10j, 13, -90, 0), *arc(10j, 13, 0, 90)]
    surface.shape([-5 + 20j, *cups, -5 - 20j, -5 - 23j, *back, -5 + 23j], "mid")


def _aerofoil(surface: Surface) -> None:
    """A NACA four-digit section, with its nose to the right."""
    upper, lower = [], []
    for step in range(25):
        x = (1 - math.cos(math.pi * step / 24)) / 2
        half = 0.6 * (0.2969 * x**0.5 - x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1036 * x))))
        camber = 0.03 * (1 - ((x - 0.4) / (0.4 if x < 0.4 else 0.6)) ** 2)
        upper.append(80 * complex(0.5 - x, camber + half))
        lower.append(80 * complex(0.5 - x, camber - half))
    surface.shape([*upper, *lower[::-1]], "light", OUTLINE)


_SYMBOLS: dict[str, tuple[Callable[[Surface], None], Side]] = {
    "pump": (_pump, "s"),
    "blower": (_blower, "s"),
    "fan": (_fan, "n"),
    "compressor": (lambda surface: _casing(surface, 17, 8), "s"),
    "turbine": (lambda surface: _casing(surface, 8, 17), "s"),
    "valve": (_hand_valve, "s"),
    "control-valve": (_control_valve, "s"),
    "exchanger": (_exchanger, "s"),
    "propeller": (_propeller, "n"),
    "rotor": (_rotor, "n"),
    "windmill": (_windmill, "n"),
    "wheel": (_wheel, "n"),
    "bucket": (_bucket, "n"),
    "aerofoil": (_aerofoil, "n"),
    "surface": (water_mark, "n"),
    "dot": (lambda surface: surface.circle(0, 1.8, "black", None), "n"),
}
