"""From verdicts to scores: the attempt that counts, lateness and overrides."""
