"""Numeric engineering homework with different numbers for every student."""
