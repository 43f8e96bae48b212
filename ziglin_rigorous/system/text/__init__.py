"""Files, tokens and the parser."""
