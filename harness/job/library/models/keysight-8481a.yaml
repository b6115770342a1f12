models: [Keysight 8481A]
frequencies: [10 MHz, 18 GHz]  # Keysight 8480 series manual 08481-90173, table 2-2
levels: [1 uW, 100 mW]  # Second-hand: NLRS mailing list, 13 February 2006, for the HP 437
source: Keysight 8480 series manual 08481-90173, table 2-2
swr:
  - {up_to: 30 MHz, upper: 1.40}
  - {up_to: 50 MHz, upper: 1.18}
  - {up_to: 2 GHz, upper: 1.10}
  - {up_to: 12.4 GHz, upper: 1.18}
  - {up_to: 18 GHz, upper: 1.28}
