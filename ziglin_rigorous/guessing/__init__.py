"""Guesses for the steps of the validated integrator. Untrusted: a bad guess only fails a step."""
