"""Text to exact equations: the parser, exact identities and the straight-line program."""
