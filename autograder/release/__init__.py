"""Turns an assignment into what students get: a folder, a zip or an nbgrader course."""
