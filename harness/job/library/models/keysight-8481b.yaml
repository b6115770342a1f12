models: [Keysight 8481B]
frequencies: [10 MHz, 18 GHz]  # Second-hand: NLRS mailing list, 13 February 2006, for the HP 437
levels: [1 mW, 25 W]  # Second-hand: NLRS mailing list, 13 February 2006, for the HP 437
