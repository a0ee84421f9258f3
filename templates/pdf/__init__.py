"""HTML to PDF. WeasyPrint is imported only here, and only by those who print."""
