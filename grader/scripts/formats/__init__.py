"""The kinds of file that answers come in, each read into entries."""
