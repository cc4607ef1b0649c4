"""Class lists and gradebooks."""
