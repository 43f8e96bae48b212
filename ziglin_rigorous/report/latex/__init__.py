"""A report as LaTeX."""
