"""Format version 1. Its schema and wording are released, and may not change."""
