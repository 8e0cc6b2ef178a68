"""Turns the outcomes of checks into a result: points, the smallest failure, its name."""
