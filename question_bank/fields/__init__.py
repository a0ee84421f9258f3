"""What a student hands in, and when it fits a set of routes."""
