"""Documents as PDFs and as web pages, and the class report."""
