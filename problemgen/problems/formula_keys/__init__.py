"""The keys of parts that are answered with a formula: in symbols, or as a function."""
