"""Grows a real horseshoe with one expanding direction into a graph of large entropy."""
