"""Finds each student's work in a folder or an LMS download. Nothing here changes it."""
