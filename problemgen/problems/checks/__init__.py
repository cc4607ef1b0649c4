"""Finding an author's faults before a class meets them."""
