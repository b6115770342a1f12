"""The library of sensor models, and how a DUT finds its profile."""
