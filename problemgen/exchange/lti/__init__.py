"""LTI 1.3, from the tool's side: what is said to an LMS, and what is kept of it."""
