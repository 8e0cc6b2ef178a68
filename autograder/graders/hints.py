"""Hints that several catalogues share.

A mistake is known by its results alone, so a hint says what the code does, not how it is written.
"""

UNDERFLOW = (
    "A tiny probability counts as 0 in your code. A product that underflows does that, and so does "
    "a cut-off. Keep logarithms, however low they get."
)
