"""Goes on from two cycles to a graph of larger entropy."""
