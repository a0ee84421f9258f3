"""An assignment as a file that Moodle or Canvas imports."""
