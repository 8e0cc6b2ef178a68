"""Writes the grades in the form that each gradebook takes."""
