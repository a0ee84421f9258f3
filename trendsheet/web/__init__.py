"""The web front door: the practice site, homework, and the instructor's page."""
