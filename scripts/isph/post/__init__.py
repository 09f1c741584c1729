"""Reading results, and drawing them. It knows the solver only by its files."""
