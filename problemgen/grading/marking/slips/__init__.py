"""Finding the one change to a problem that gives a student's wrong answers.

`forms`, `values` and `fitting` propose changes, `evidence` weighs each against all that the student
typed, and `search` chooses among them.
"""
