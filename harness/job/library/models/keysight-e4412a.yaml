# Each of the maker's bands excludes its top.
models: [Keysight E4412A]
frequencies: [10 MHz, 18 GHz]  # E4418B and E4419B data sheet, page 10, table 4
levels: [100 pW, 100 mW]  # E4418B and E4419B data sheet, page 10, table 4
max_power: 200 mW  # E4418B and E4419B data sheet, page 10, table 4
source: Keysight E4418B and E4419B data sheet, page 10, table 4 (serial prefixes MY, SG, and US3848 or later)
swr:
  - {up_to: 30 MHz, upper: 1.22}
  - {up_to: 1999.999 MHz, upper: 1.15}
  - {up_to: 5999.999 MHz, upper: 1.17}
  - {up_to: 10999.999 MHz, upper: 1.20}
  - {up_to: 18 GHz, upper: 1.27}
