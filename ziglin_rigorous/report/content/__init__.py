"""What a report says, in any output language."""
