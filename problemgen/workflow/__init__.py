"""The jobs that the commands do, one module each."""
