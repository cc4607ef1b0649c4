"""Rich text, and the templates that make it from a variant's numbers."""

from problemgen.problems.text.spans import Amount, Break, Math, Span, Text, Words, plain_text

__all__ = ["Amount", "Break", "Math", "Span", "Text", "Words", "plain_text"]
