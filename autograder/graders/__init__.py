"""Hidden graders, known mistakes and correct variants: one folder for each assignment."""
