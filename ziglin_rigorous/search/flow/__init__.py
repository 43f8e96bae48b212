"""The floating-point integrator, and a system as it sees it."""
