"""Thin wiring from controls to analysis to layouts."""
