"""The jobs behind the instructor's pages. They write the files that a person would."""
