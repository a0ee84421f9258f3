"""Pieces of working that several kinds share."""
