"""Fits the speed rule to experiments, and tests it on others."""
