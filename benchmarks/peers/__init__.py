"""The same sheets through what a user would otherwise build: Jinja with pdflatex, or with typst.

The peers are given every advantage. Their students' numbers are drawn beforehand, they make no
key, answer file or print file, and their figures are finished PDFs, the same for everyone.
"""
