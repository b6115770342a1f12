record: {number: BB-001, customer: Công ty Ví dụ, operator: Kỹ thuật viên A, date: 2026-03-02}
dut:
  model: EXAMPLE-PS1
  serial: 012345
  sensor: {frequencies: [10 MHz, 6 GHz], levels: [1 uW, 100 mW], max_power: 300 mW, swr: [{up_to: 6 GHz, upper: 1.19}]}
plan: {frequencies: [50 MHz, 1 GHz, 2 GHz], levels: [1 mW]}
bench:
  name: Bench 1
  laboratory: {name: Phòng thí nghiệm Ví dụ}
  vna:
    residuals: {directivity: 0.004, tracking: 0.003, source_match: 0.01}
  paths:
    - name: direct
      levels: [1 mW, 100 mW]
      source_reflection: source.s1p
      standard:
        model: EXAMPLE-STD1
        serial: S-001
        max_power: 300 mW
        certificate: {number: VD-STD-7, valid_until: 2026-11-30, coverage_factor: 2, table: certificate.csv}
recorded: {readings: readings.xlsx, reflection: reflection.s1p}
answers: {temperature: 23.4 °C, humidity: 55 %, condensation: no, cleaned: yes, warm_up: 75 min, intact: yes, markings: yes, operates: yes}
