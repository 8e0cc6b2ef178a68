"""Shows a result to people and to other programs."""
