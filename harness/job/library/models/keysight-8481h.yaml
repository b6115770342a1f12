models: [Keysight 8481H]
frequencies: [10 MHz, 18 GHz]  # Second-hand: NLRS mailing list, 13 February 2006, for the HP 437
levels: [100 uW, 3 W]  # Second-hand: NLRS mailing list, 13 February 2006, for the HP 437
