"""The certificate file format and its verifier."""
