"""The names that the writer and the reader of a digital certificate share."""

from enum import StrEnum

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
HERTZ, WATT, ONE, DEGREE, DECIBEL = r"\hertz", r"\watt", r"\one", r"\degree", r"\decibel"


class Term(StrEnum):
    """Our own `refType`s, since none is published for RF power. Issued files hold them, so they never change."""

    SERIAL = "dlvn355_serial"
    DUE = "dlvn355_validUntil"
    SPECIMEN = "dlvn355_specimen"
    SIMULATED = "dlvn355_simulated"
    CORRECTION = "dlvn355_correction"
    OFFSET = "dlvn355_offset"
    REFERENCE_FREQUENCY = "dlvn355_referenceFrequency"
    REFERENCE_FACTOR = "dlvn355_referenceCalibrationFactor"
    LEVEL = "dlvn355_level"
    FREQUENCY = "dlvn355_frequency"
    FACTOR = "dlvn355_calibrationFactor"
    UNCERTAINTY = "dlvn355_expandedUncertainty"
    COVERAGE_FACTOR = "dlvn355_coverageFactor"
    SWR = "dlvn355_swr"
    LOWER_LIMIT = "dlvn355_lowerLimit"
    UPPER_LIMIT = "dlvn355_upperLimit"
    MAGNITUDE = "dlvn355_reflectionMagnitude"
    PHASE = "dlvn355_reflectionPhase"
