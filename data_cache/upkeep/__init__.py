"""Keeping many sources current: what is due, in which order, and without one holding up another."""
