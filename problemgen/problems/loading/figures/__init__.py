"""From a problem file's `[[figure]]` tables to its figures."""
