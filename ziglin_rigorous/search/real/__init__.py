"""The real states of a system."""
