"""Watts, dBm, and power ratios in dB."""

import math


def to_dbm(watts: float) -> float:
    return 10 * math.log10(watts) + 30


def to_watts(dbm: float) -> float:
    return math.pow(10, dbm / 10 - 3)


def to_db(ratio: float) -> float:
    return 10 * math.log10(ratio) if ratio > 0 else -math.inf


def from_db(decibels: float) -> float:
    return math.pow(10, decibels / 10)
