answers:
  cleaned: 'yes'
  condensation: 'no'
  humidity: 55 %
  intact: 'yes'
  markings: 'yes'
  operates: 'yes'
  temperature: 23.4 °C
  warm_up: 75 min
bench: bench.yaml
dut:
  manufacturer: Example Instruments
  model: EXAMPLE-PS1
  name: Đầu đo công suất cao tần
  sensor:
    frequencies:
    - 100 kHz
    - 6 GHz
    levels:
    - 1 uW
    - 100 mW
    max_power: 300 mW
    swr:
    - nominal: '1.05'
      up_to: 2 GHz
      upper: '1.13'
    - nominal: '1.10'
      up_to: 6 GHz
      upper: '1.19'
  serial: '012345'
  year: '2019'
plan:
  frequencies:
  - 100 kHz
  - 1 MHz
  - 10 MHz
  - 50 MHz
  - 300 MHz
  - 1 GHz
  - 2.45 GHz
  - 4 GHz
  - 6 GHz
  levels:
  - 1 mW
  - 10 mW
record:
  customer: Công ty Ví dụ
  date: '2026-03-02'
  location: Phòng đo cao tần
  number: VD-2026-033
  operator: Kỹ thuật viên A
  reviewer: Kỹ thuật viên B
recorded:
  readings: readings.csv
  reflection: dut.s1p
