"""Format version 1, as it was released. Nothing here may change."""
