"""Finding the one change to a problem that gives a student's wrong answers.

Changes are proposed by `forms` (from the edits of `algebra` and `physics`), `values` and `fitting`.
`evidence` weighs each against all that the student typed, and `search` chooses among them.
"""
