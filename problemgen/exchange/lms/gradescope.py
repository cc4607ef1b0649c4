"""Gradescope, which gives a roster but is not known to import grades."""

from problemgen.exchange.lms.layout import Layout

ROSTER = Layout("gradescope", fits=lambda table: {"sid", "email"} <= set(table.keys))
