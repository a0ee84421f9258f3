"""What `build` would make of the exam as it stands, and at which field each fault lies."""
