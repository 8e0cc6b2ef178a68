"""A course on disk: its assignments, solutions, known mistakes and corpora."""
