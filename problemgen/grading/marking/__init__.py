"""A verdict on each part of a submission."""
