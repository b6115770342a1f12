laboratory:
  address: Hà Nội
  name: Phòng thí nghiệm Ví dụ
name: Bench 1
paths:
- extra_uncertainties:
  - name: Harmonics
    standard_uncertainty: 7 %
  levels:
  - 1 mW
  - 100 mW
  name: direct
  source_reflection: source.s1p
  standard:
    certificate:
      coverage_factor: '2'
      number: VD-STD-7
      table: certificate.csv
      valid_until: '2026-11-30'
    max_power: 300 mW
    model: EXAMPLE-STD1
    serial: S-001
vna:
  residuals:
    directivity: '0.004'
    source_match: '0.01'
    tracking: '0.003'
