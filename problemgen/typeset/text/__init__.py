"""Words in any script, set in lines."""
