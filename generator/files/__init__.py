"""Reading and writing files, the same way for every command."""
