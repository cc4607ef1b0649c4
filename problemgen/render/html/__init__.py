"""Documents as web pages, which load nothing from elsewhere."""
