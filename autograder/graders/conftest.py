from autograder.checks.plugin import *  # noqa: F403
from autograder.checks.plugin import _session, _suite  # noqa: F401
