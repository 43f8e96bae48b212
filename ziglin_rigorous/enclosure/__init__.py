"""Taylor models, the validated step, and transport along polygons in complex time."""
