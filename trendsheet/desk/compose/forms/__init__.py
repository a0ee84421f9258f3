"""Forms, made from the definitions of the exam and of each kind."""
