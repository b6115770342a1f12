"""The instruments as a measurement sees them: the source, the sensors, and how each is set up and connected."""
