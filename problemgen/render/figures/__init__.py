"""A problem's schematics, charts, plots and images, as boxes."""

from problemgen.render.figures.drawing import draw_figures, label_faults

__all__ = ["draw_figures", "label_faults"]
