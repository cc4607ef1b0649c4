"""What the site stores in a course folder: links, saved answers and attempts."""
