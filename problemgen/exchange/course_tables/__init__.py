"""The tables in a course folder."""
