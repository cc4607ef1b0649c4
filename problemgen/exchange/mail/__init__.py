"""Mail to students."""
