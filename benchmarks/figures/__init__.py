"""The figures that the reference solutions reach on the real corpora."""
