"""Online homework: links, drafts and attempts, and when a student may do or see what."""
