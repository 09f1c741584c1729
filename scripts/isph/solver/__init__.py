"""Running cases, through the compiled module."""
