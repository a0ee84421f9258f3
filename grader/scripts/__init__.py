"""Answer files to one script of typed answers per student."""
