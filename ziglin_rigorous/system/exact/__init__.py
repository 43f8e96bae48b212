"""The expression graph, its identities and its constants."""
