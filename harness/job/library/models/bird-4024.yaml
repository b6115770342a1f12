models: [Bird 4024]
kind: through-line
frequencies: [1.5 MHz, 32 MHz]  # Bird manual 920-4020S
levels: [3 W, 10000 W]  # Bird manual 920-4020S
source: Bird manual 920-4020S
swr:
  - {up_to: 32 MHz, upper: 1.05}
