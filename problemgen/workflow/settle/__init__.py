"""Settling what needs attention, by writing the files that a person would."""
