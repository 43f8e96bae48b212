"""Text and formulas as data."""
