"""Turns the search's candidates into certificates. Untrusted: the verifier has the last word."""
