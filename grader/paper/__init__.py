"""Paper scripts: from scans and photos to the pictures of their boxes, and on to answers."""
