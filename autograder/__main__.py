import os
import sys

if __name__ == "__main__":
    # `python -m` searches the current folder first, where a student's numpy.py may lie.
    sys.path[:] = [entry for entry in sys.path if entry not in ("", os.getcwd())]

    from autograder.cli import run

    run()
