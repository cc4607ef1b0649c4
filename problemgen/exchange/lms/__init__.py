"""Learning management systems: their rosters, and the files that they take back."""

from problemgen.exchange.downloads import Sender, identify_entry

__all__ = ["Sender", "identify_entry"]
