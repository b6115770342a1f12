# Each of the maker's bands excludes its top.
models: [Keysight E4413A]
frequencies: [50 MHz, 26.5 GHz]  # E4418B and E4419B data sheet, page 10, table 4
levels: [100 pW, 100 mW]  # E4418B and E4419B data sheet, page 10, table 4
max_power: 200 mW  # E4418B and E4419B data sheet, page 10, table 4
source: Keysight E4418B and E4419B data sheet, page 10, table 4 (serial prefixes MY, SG, and US3848 or later)
swr:
  - {up_to: 100 MHz, upper: 1.21}
  - {up_to: 7999.999 MHz, upper: 1.19}
  - {up_to: 17999.999 MHz, upper: 1.21}
  - {up_to: 26.5 GHz, upper: 1.26}
