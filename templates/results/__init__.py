"""The pages that marking writes: feedback for a student, and the class report."""
