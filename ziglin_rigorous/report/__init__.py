"""Pictures, HTML and LaTeX."""
