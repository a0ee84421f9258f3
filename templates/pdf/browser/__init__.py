"""HTML to PDF through the computer's Chrome, Edge or Chromium, where WeasyPrint cannot be used."""
