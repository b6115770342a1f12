models: [Bird 5011]
frequencies: [40 MHz, 4 GHz]  # Bird sheet 920-5011
levels: [-20 dBm, 10 dBm]  # Bird sheet 920-5011; the lower end is second-hand
max_power: 2 W  # Bird sheet 920-5011
