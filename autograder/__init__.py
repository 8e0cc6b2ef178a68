"""Grades Python homework with the student's code confined.

The confined child imports this file, so it must import nothing of the judge's.
"""

__version__ = "0.1.0"
