"""The assignment, the students, the issued record and its folder."""
