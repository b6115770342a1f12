models: [Keysight 8482A]
frequencies: [100 kHz, 4.2 GHz]  # Second-hand: NLRS mailing list, 13 February 2006, for the HP 437
levels: [1 uW, 100 mW]  # Second-hand: NLRS mailing list, 13 February 2006, for the HP 437
source: Keysight 8480 series manual 08481-90173, table 2-2
swr:
  - {up_to: 300 kHz, upper: 1.60}
  - {up_to: 1 MHz, upper: 1.20}
