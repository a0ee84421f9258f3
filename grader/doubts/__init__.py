"""What goes to review: in one script, and in a whole file or class."""
