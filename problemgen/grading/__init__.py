"""Answers in, verdicts out. No files and no PDFs."""
