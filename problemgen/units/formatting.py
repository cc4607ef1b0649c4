"""Numbers as plain text."""

import math
from decimal import Decimal


def format_number(value: float, figures: int | None = None) -> str:
    """ASCII that `float` reads: exact and shortest, or to so many significant figures.

    >>> format_number(200.0), format_number(0.25, 4), format_number(353678, 3)
    ('200', '0.2500', '354000')
    >>> format_number(1.5e-6), format_number(2e7, 3)
    ('1.5e-06', '2.00e+07')
    """
    value = float(value)
    if value == 0:
        return "0"
    if not math.isfinite(value):
        return repr(value)
    # Most numbers need no exponent, and a class has hundreds of thousands of them.
    plain = repr(value).removesuffix(".0") if figures is None else f"{value:#.{figures}g}"
    if "e" not in plain and abs(value) < 1e6:
        return plain.removesuffix(".")
    if figures is None:
        number = Decimal(repr(value))
        figures = len("".join(map(str, number.as_tuple().digits)).rstrip("0"))
    else:
        number = Decimal(f"{value:.{figures - 1}e}")
    magnitude = number.adjusted()
    if -4 <= magnitude < 7:
        return f"{number:.{max(0, figures - 1 - magnitude)}f}"
    return f"{number:.{figures - 1}e}".partition("e")[0] + f"e{magnitude:+03d}"
