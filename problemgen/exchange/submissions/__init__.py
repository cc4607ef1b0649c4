"""Students' files: taking them in, reading them and finding whose they are."""
