models: [Bird 4025]
kind: through-line
frequencies: [100 kHz, 2.5 MHz]  # Bird manual 920-4020S
levels: [3 W, 10000 W]  # Bird manual 920-4020S
source: Bird manual 920-4020S
swr:
  - {up_to: 2.5 MHz, upper: 1.05}
