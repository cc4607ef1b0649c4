"""Text, maths and drawings laid out in boxes, for any medium."""
