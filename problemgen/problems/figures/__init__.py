"""The `[[figure]]` tables of a problem file: their keys, and what they are loaded into."""
