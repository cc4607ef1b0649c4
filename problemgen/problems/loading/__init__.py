"""From a problem file's tables to the model."""
