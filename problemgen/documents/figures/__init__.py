"""A problem's schematics, charts, plots and images."""
