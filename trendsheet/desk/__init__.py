"""The desk: the instructor's whole job in a browser, on the command line's functions and files."""
