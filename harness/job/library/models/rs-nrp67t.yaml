models: [R&S NRP67T]
frequencies: [100 kHz, 67 GHz]  # R&S NRP data sheet, in TEquipment's copy; it goes down to DC, and clause 1 to 100 kHz
levels: [300 nW, 100 mW]  # R&S NRP data sheet, in TEquipment's copy
max_power: 300 mW  # R&S NRP data sheet, in TEquipment's copy
zero: 33 nW  # R&S NRP data sheet, in TEquipment's copy: 25 nW offset and 8 nW drift
source: R&S NRP data sheet, in TEquipment's copy
swr:
  - {up_to: 100 MHz, upper: 1.03}
  - {up_to: 2.4 GHz, upper: 1.06}
  - {up_to: 12.4 GHz, upper: 1.13}
