"""A problem file as a graph of steps: load, evaluate, draw, check."""
