"""Our speed beside nbgrader's, measured in one run."""
