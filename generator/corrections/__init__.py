"""What a build may do to an exam that is issued: mend it, correct an id, or give a retake."""
