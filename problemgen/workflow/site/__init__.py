"""What the site does, with no word of HTTP. Its pages are in `problemgen.web`."""
