"""Finding answers that fit a classmate's sheet."""
