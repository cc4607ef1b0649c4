"""What a worked solution says."""
