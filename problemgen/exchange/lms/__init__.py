"""Learning management systems: their rosters, and the files that they take back."""
