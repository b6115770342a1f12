generator:
  driver: keysight_mxg
  resource: TCPIP0::127.0.0.1::45115::SOCKET
  timeout: 3 s
laboratory:
  address: Hà Nội
  name: Phòng thí nghiệm Ví dụ
name: Bench 2
paths:
- gain: -3 dB
  levels:
  - 1 mW
  - 100 mW
  name: direct
  source_reflection: '0.03'
  standard:
    certificate:
      coverage_factor: '2'
      number: VD-STD-7
      table: certificate.csv
      valid_until: '2099-12-31'
    max_power: 300 mW
    meter: &id001
      channel: '1'
      driver: keysight_epm
      resource: TCPIP0::127.0.0.1::43011::SOCKET
      timeout: 3 s
    model: EXAMPLE-STD1
    serial: S-001
- extra_uncertainties:
  - distribution: rectangular
    half_width: 0.5 %
    name: Pad heating
  gain: 47 dB
  levels:
  - 100 mW
  - 30 W
  monitor:
    coupling: -30 dB
    max_power: 300 mW
    meter:
      driver: keysight_epm
      resource: TCPIP0::127.0.0.1::33811::SOCKET
      timeout: 3 s
  name: amplifier
  source_reflection: coupler.s3p
  standard:
    certificate:
      coverage_factor: '2'
      number: VD-STD-7
      table: certificate.csv
      valid_until: '2099-12-31'
    max_power: 300 mW
    meter: *id001
    model: EXAMPLE-STD1
    pad: pad.s2p
    pad_uncertainty: 1.2 %
    serial: S-001
vna:
  driver: keysight_ena
  residuals:
    directivity: '0.004'
    source_match: '0.01'
    tracking: '0.003'
  resource: TCPIP0::127.0.0.1::46403::SOCKET
  timeout: 3 s
