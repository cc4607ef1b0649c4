"""Bytes on disk: archives, encodings, limits and safe writing."""
