"""Reads what the instructor keeps in spreadsheets: the roster, marks and dates."""
