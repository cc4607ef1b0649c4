"""A formula as a tree: reading it, and evaluating it on numbers and on dimensions."""
