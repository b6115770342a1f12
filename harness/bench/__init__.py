"""The source, the sensors, the guard, levelling and the sweeps."""
