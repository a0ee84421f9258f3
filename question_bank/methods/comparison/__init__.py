"""Regression, and the errors of rival models."""
