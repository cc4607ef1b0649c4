"""The jobs that the commands do, and what they share."""
