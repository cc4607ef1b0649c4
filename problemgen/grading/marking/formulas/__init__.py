"""Answers that are formulas: read as students type them, and compared by evaluating them."""
