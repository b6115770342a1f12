models: [Anritsu MA24118A]
source: Anritsu PowerXpert help, VSWR pretest
swr:
  - {up_to: 50 MHz, upper_reflection: 0.310}
  - {up_to: 150 MHz, upper_reflection: 0.078}
  - {up_to: 2 GHz, upper_reflection: 0.057}
  - {up_to: 12 GHz, upper_reflection: 0.099}
