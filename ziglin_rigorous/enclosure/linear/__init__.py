"""Fundamental matrices of linear systems with rational coefficients, by their recurrence."""
