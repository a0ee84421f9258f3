"""Questions as a learning management system (LMS) shows them."""
