"""Changes of integer variables that make a narrow region wide and an endless search finite."""
