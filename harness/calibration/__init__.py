"""One sitting of a calibration, from its inputs to its sealed run folder. It needs no pytest."""
