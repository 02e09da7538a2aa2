"""Searches random sites for crowds that lock."""
