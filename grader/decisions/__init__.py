"""The one record of what the instructor decided, on what grounds, and when."""
