"""The changes that the page can ask for."""
