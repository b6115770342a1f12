import pytest

from harness.sim.meters import Epm
from tests.bench.test_hidden_truth import with_drivers
from tests.rig import serving
from tests.support import result_of


@pytest.mark.parametrize(
    ("sensor_type", "before", "after"),
    [
        ("D", "THROUGH its 30 dB reference attenuator", "first REMOVE the 30 dB reference attenuator"),
        ("B", "REMOVE the attenuator", "first REFIT the attenuator"),
        ("N8481B", "REMOVE the attenuator", "first REFIT the attenuator"),
    ],
)
def test_an_operator_who_does_as_told_gets_through_the_reference(tmp_path, sensor_type, before, after):
    with serving(with_drivers(tmp_path, sensor_type=sensor_type)) as rig:
        texts, ask = [], rig.person.ask

        def obeying(question, text, facts):
            texts.append(text.en)
            for twin in rig.simulator.twins.values():
                if isinstance(twin, Epm) and "50 MHz reference" in text.en:
                    twin.attenuator_on_reference = "THROUGH" in text.en
            return ask(question, text, facts)

        rig.person.ask = obeying
        assert result_of(rig.run().folder)["verdict"] == "pass"
    visits = [n for n, text in enumerate(texts) if "50 MHz reference" in text]
    assert len(visits) == 2
    assert all(before in texts[n] and after in texts[n + 1] for n in visits)
    assert sum(after in text for text in texts) == 2
