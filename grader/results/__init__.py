"""What `grade` writes."""
