"""The exam file and its tables."""
