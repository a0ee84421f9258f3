"""Simulated students, who measure the marker and share no code with it.

They work in `decimal` arithmetic, by the methods of textbooks. Only `sitting` touches the
product, through `build`, `grade` and their files.
"""
