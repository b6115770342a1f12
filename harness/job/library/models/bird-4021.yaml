models: [Bird 4021]
kind: through-line
frequencies: [1.8 MHz, 32 MHz]  # Bird manual 920-4020S
levels: [300 mW, 1000 W]  # Bird manual 920-4020S
source: Bird manual 920-4020S
swr:
  - {up_to: 32 MHz, upper: 1.05}
