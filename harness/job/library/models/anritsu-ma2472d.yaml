models: [Anritsu MA2472D]
frequencies: [10 MHz, 18 GHz]  # Second-hand: a dealer's list
levels: [-70 dBm, 20 dBm]  # Second-hand: a dealer's list
