"""The output folder, and what is kept in it from one run to the next."""
