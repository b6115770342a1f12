"""Calibration of RF power sensors by ĐLVN 355:2021. `docs/python.md` names the public surface."""

__version__ = "0.3.0"
