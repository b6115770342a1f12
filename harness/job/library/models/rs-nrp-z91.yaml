models: [R&S NRP-Z91]
frequencies: [9 kHz, 6 GHz]  # R&S manuals 1137.7858.32 and 1168.8579.12
