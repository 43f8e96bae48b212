"""Guesses at exact structure: angles, reversors and invariant subspaces."""
