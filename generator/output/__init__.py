"""What `build` writes beside assignment.json."""
