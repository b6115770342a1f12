"""The simulated bench: one physical model, and instruments that speak SCPI on loopback sockets.

It imports nothing from the rest of the package, so that it and the metrology check each other.
"""
