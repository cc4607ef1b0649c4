"""Drawing each student's own numbers, fairly."""
