"""PDFs, formulas, figures and the class report."""
