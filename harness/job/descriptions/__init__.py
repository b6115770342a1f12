"""Instruments that a YAML file describes."""
