"""A sensor, or a reading, given twice."""

from harness.calibration.start import new_run


def test_a_sensor_is_not_its_own_standard(lab):
    lab.set("bench.yaml", paths__0__standard__model="PS 1").set(dut__model="ps 1", dut__serial="s-001")
    assert "against itself" in lab.complaint()
    assert new_run(lab.set(dut__model="PS 2").job)


def test_copied_connections_are_not_called_equal_readings(lab):
    head = "Frequency (MHz),Connection,Standard (mW),DUT (mW)\n"
    first, second = (f"1000,{n},0.99990,0.94980\n1000,{n},1.00010,0.95020\n" for n in (1, 2))
    lab.set(plan__frequencies=["1 GHz"], plan__levels=["1 mW"])
    remarks = str(lab.write("readings.csv", head + first + second).result()["remarks"])
    assert "Every connection at" in remarks
    assert "Every power ratio" not in remarks
    alone = head + "1000,1,0.99991,0.94983\n" * 3
    assert "Every power ratio at" in str(lab.write("readings.csv", alone).result()["remarks"])
