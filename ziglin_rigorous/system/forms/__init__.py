"""One module for each way to write a system."""
