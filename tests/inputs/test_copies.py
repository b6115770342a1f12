"""A sensor, or a reading, given twice."""

from harness.calibration.start import new_run


def test_a_sensor_is_not_its_own_standard(lab):
    lab.set("bench.yaml", paths__0__standard__model="PS 1").set(dut__model="ps 1", dut__serial="s-001")
    assert "against itself" in lab.complaint()
    assert new_run(lab.set(dut__model="PS 2").job)
