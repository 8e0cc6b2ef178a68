"""The figures that the reference solutions reach on the real corpora."""

Figure = tuple[str, float, float | None]
"""A label, its value, and the least value that meets its target."""
