models: [Bird 4022]
kind: through-line
frequencies: [25 MHz, 1 GHz]  # Bird manual 920-4020S
levels: [300 mW, 1000 W]  # Bird manual 920-4020S
source: Bird manual 920-4020S
swr:
  - {up_to: 512 MHz, upper: 1.05}
  - {up_to: 1 GHz, upper: 1.10}
