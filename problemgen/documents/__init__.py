"""What each document says, once, for every medium."""
