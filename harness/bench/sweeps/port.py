"""One sensor on a test port. It sets, reads and journals; the rules of `protection/` judge each step."""

import math
import time
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from harness.bench.protection import approach, plausibility, stored_attenuator
from harness.bench.protection.forecast import Forecaster
from harness.bench.protection.objections import Absent, Implausible, Objection, Reason
from harness.bench.protection.port_model import PortModel
from harness.bench.protection.sample import Indication, Sample
from harness.bench.station.addresses import takes_turns
from harness.bench.station.manual import ManualMeter
from harness.bench.station.paired_reading import read_together
from harness.bench.station.power_station import PowerStation
from harness.bench.station.retry import TRIES
from harness.bench.station.sensors import LiveSensor
from harness.bench.station.setup_state import Disturbed
from harness.bench.sweeps.hand_reading import Place
from harness.bench.sweeps.settling import ROUGH, Settling
from harness.job.data.files import Point
from harness.job.model.bench import RfPath
from harness.journal.events import PowerRead, Superseded
from harness.operator.questions import TakenBack
from harness.units import to_dbm, to_watts
from harness.words import Words

TAKEN_BACK = "the operator took it back"
_MOST_REPEATS = 40
_HAND_READING = 120.0  # s that RF may stay on for a person to read a display
_UNIT_SLIP = 100.0  # times more or less than was due
_COOLED = 1e-4  # of the last reading, from one reading with RF off to the next
_COARSE = 2e-4  # a remote meter's step enters the budget from this share of its reading
_UNLIKELY = Words(
    "Số chỉ này không hợp lý. Hãy xem lại các chữ số và đơn vị, rồi nhập lại.",
    "That reading is unlikely. Check its digits and its unit, and type it again.",
)


Averages = dict[LiveSensor, int]


class Elapsed(NamedTuple):
    """How long RF has been on in a mating."""

    readings: int
    seconds: float


def _highest_by_the_gain(path: RfPath, sensor: LiveSensor, monitor: LiveSensor | None) -> float:
    """Levelling on a standard that may read low has only `gain` to keep it from harm."""
    if sensor.role != "standard" or monitor or not sensor.may_hide_an_attenuator:
        return math.inf
    return to_dbm(path.standard.max_power) - (path.gain or 0.0)


def _model(bench: PowerStation, path: RfPath, sensor: LiveSensor, monitor: LiveSensor | None) -> PortModel:
    profile, is_the_dut = bench.job.dut.sensor, sensor.role == "dut"

    def search_limit(frequency: float) -> float:
        watched = monitor.max_power / path.monitor_share(frequency) if monitor and monitor.max_power else math.inf
        survived = min(bench.job.dut.max_power, path.standard.max_power_at_port(frequency), watched)
        return min(survived / 2, path.levels[1])

    return PortModel(
        role=sensor.role,
        gain=path.gain or 0.0,
        gain_spread=abs(path.gain_spread),
        response=cache(lambda frequency: bench.response(sensor, path, frequency)),
        max_power=(lambda _: bench.job.dut.max_power) if is_the_dut else cache(path.standard.max_power_at_port),
        monitor_share=cache(path.monitor_share),
        monitor_max_power=(monitor.max_power if monitor else None) or math.inf,
        may_exceed_its_room=bool(monitor and bench.job.dut.offset),
        is_feedthrough=monitor is not None and path.standard.is_feedthrough,
        lowest_dbm=bench.source.lowest,
        highest_dbm=min(bench.source.highest, path.max_drive_dbm, _highest_by_the_gain(path, sensor, monitor)),
        range_begins=profile.levels[0] if is_the_dut else 0.0,
        search_limit=search_limit if is_the_dut and bench.job.dut.load else None,
        by_hand=sensor.by_hand,
        others_are_read=not any(
            each.by_hand or each.bridge or takes_turns(bench.job, each.spec) for each in bench.standards.values()
        ),
        expansion=bench.expansion.get(path.name, 1.0),
    )


class Port:
    """One mating of a sensor, read together with the path's monitor."""

    def __init__(self, bench: PowerStation, path: RfPath, sensor: LiveSensor, levelled: Mapping[Point, Sample]) -> None:
        """`levelled` holds the standard's readings from its last sweep."""
        self.bench = bench
        self.source = bench.source
        self.path = path
        self.sensor = sensor
        self.monitor = bench.watcher(path) if bench.monitored_path is path else None
        self.model = _model(bench, path, sensor, self.monitor)
        self.events: list[int] = []
        self.precision = bench.precision  # the relative noise of a reading that counts
        self._levelled = levelled
        self._sensors = [each for each in (sensor, self.monitor) if each]
        self.last_averages: Averages = {}
        self.place = Place()
        self.forget()

    def forget(self) -> None:
        """Earlier readings prove nothing once a connector may have been touched."""
        self.forecaster = Forecaster(self.model, self._levelled)
        self._settling = {each: Settling() for each in self._sensors if not each.by_hand}
        self._readings, self._since = 0, time.monotonic()

    def restore(self, *, thoroughly: bool = False) -> None:
        """After a lost link or a pause, when any instrument may have forgotten its settings; or to relearn noise."""
        self.source.configure()
        for sensor in self._sensors:
            self.bench.zero(sensor, self.path, self.precision, thoroughly=thoroughly)
        self.forget()

    @property
    def has_a_bridge(self) -> bool:
        return any(each.bridge for each in self._sensors)

    def renew_zeros(self, last: Sample | None = None) -> float:
        """Switches RF off and zeroes each thermistor bridge. Returns their drift as a share of that last reading."""
        if not self.has_a_bridge:
            return 0.0
        self.source.off()
        drift = 0.0
        for sensor, shown in zip(self._sensors, (last.shown, last.monitor) if last else (None, None), strict=False):
            watts = shown.watts if shown else math.inf
            drift += abs(sensor.renew_zero(self.bench.note, _COOLED * watts)) / watts
            if last and sensor in self._settling:
                self._settling[sensor].add(Indication(0.0), new_setting=True)
        return drift

    @property
    def elapsed(self) -> Elapsed:
        return Elapsed(self._readings, time.monotonic() - self._since)

    @property
    def unsettled(self) -> float:
        """The share by which the last reading may still lag."""
        return max((each.remaining for each in self._settling.values()), default=0.0)

    def averages(self, point: Point, precision: float) -> Averages:
        """What each sensor needs for that relative noise at the point's level."""
        shares = (self.model.response(point.frequency), self.model.monitor_share(point.frequency))
        pairs = zip(self._sensors, shares, strict=False)
        return {sensor: sensor.noise.averages_for(point.level * share * precision) for sensor, share in pairs}

    def rough_averages(self, point: Point) -> Averages:
        """For the readings that only lead up to those that count."""
        return {each: max(n // 4, each.noise.base) for each, n in self.averages(point, self.precision).items()}

    def sample(self, point: Point, dbm: float) -> Sample:
        """A roughly settled reading at this setting, which is reached from below where that is needed."""
        dbm, met_before = self.model.settable(dbm), (self.sensor.role, point) in self.bench.points_met
        averages = self.rough_averages(point)
        while last := self.forecaster.last:
            setting = approach.next_setting(self.model, self.forecaster, last, point, dbm, met_before=met_before)
            if isinstance(setting, Objection):
                raise self.stop(setting, last)
            sample = self.accepted(self.settled(self.read(point, setting, averages)))
            if setting == dbm:
                return sample
        raise ValueError("a mating begins with its first signal")

    def settled(self, sample: Sample, within: float = ROUGH) -> Sample:
        """This reading, or a later one at its setting."""
        for _ in range(_MOST_REPEATS):
            if self.unsettled <= within or plausibility.is_overdriven(self.model, sample):
                return sample
            sample = self.read(sample.point, sample.dbm, self.last_averages)
        raise self.stop(Objection(Reason.UNSETTLED), sample)

    def once_more(self, sample: Sample) -> Sample:
        """A reading that makes no sense may be a slip of the hand, or a sensor that still lags."""
        if any(each.by_hand for each in self._sensors):
            self.bench.operator.desk.tell(_UNLIKELY)
        self.source.require_as_set()
        return self.settled(self.read(sample.point, sample.dbm, self.last_averages))

    def accepted(self, sample: Sample) -> Sample:
        """This reading or a second one, if a sound set-up could have given it."""
        earlier = self.forecaster.at(sample.point.frequency)
        objection = plausibility.objection_to(self.model, sample, earlier)
        may_wait = self.sensor.by_hand or not plausibility.is_overdriven(self.model, sample)
        by_hand = self.monitor and self.monitor.by_hand
        if (objection and may_wait) or (by_hand and plausibility.monitor_is_off_by(self.model, sample, _UNIT_SLIP)):
            sample = self.once_more(sample)
            objection = plausibility.objection_to(self.model, sample, earlier)
        self._check_stored_attenuator(sample)
        if objection:
            raise self.stop(objection, sample)
        self.forecaster.add(sample)
        return sample

    def _check_stored_attenuator(self, sample: Sample) -> None:
        sensor = self.sensor
        if sensor.doubts_its_attenuator(self.path.name) and stored_attenuator.fits(
            sample, self.model.gain, sensor.title, is_corrected=sensor.info.own_attenuator
        ):
            sensor.attenuator_fits_on.add(self.path.name)

    def stop(self, objection: Objection, sample: Sample) -> Implausible:
        """A sensor that has seen nothing in this mating may simply not be there."""
        monitor = self.monitor if objection.to_the_monitor else None
        shows_nothing = not monitor and sample.shown.is_blank
        if shows_nothing and self.model.search_limit and objection.reason in (Reason.TOO_LOW, Reason.LOST_IN_NOISE):
            objection = Objection(Reason.UNDER_RANGE)
        stop = objection.stop((monitor or self.sensor).title, sample)
        seen = (each.monitor if monitor else each.shown for each in self.forecaster.all)
        is_unproven = not any(each and each.sees_a_signal for each in seen)
        if is_unproven and objection.reason in (Reason.TOO_LOW, Reason.UNDER_RANGE, Reason.WEAK_MONITOR):
            return Absent(stop.words, is_the_monitor=bool(monitor))
        return stop

    def wait(self, seconds: float) -> None:
        with self.source.excused(seconds):
            time.sleep(seconds)

    def read(self, point: Point, dbm: float, averages: Averages | None = None, *, frequency: float = 0) -> Sample:
        """With no judgement. The averages are the fewest and the frequency is the point's, unless others are given."""
        frequency = frequency or point.frequency
        self.last_averages = averages or {each: each.noise.base for each in self._sensors}
        by_hand = any(each.by_hand for each in self._sensors)
        for _ in range(TRIES):
            is_new = self.source.emit(frequency, dbm)
            if is_new and self.path.settling:
                self.wait(self.path.settling)
            shown = self._indications(point, frequency, dbm, is_new=is_new)
            self._readings += 1
            self.source.require_undisturbed()
            if not by_hand or self.source.survived_the_question():
                return self._sample_of(point, dbm, *shown)
        raise Disturbed

    def _indications(self, point: Point, frequency: float, dbm: float, *, is_new: bool) -> list[Indication]:
        """Raises TakenBack for the sample before this one. A reading taken back within this one is asked again."""
        by_hand = any(each.by_hand for each in self._sensors)
        while True:
            shown: list[Indication] = []
            self._cue_the_reader(point, frequency, dbm)
            try:
                with self.source.excused(_HAND_READING if by_hand else 0):
                    for sensor, indication in read_together(self.last_averages, frequency):
                        self.journal(sensor, indication, frequency, dbm)
                        shown.append(indication)
                        if sensor in self._settling:
                            self._settling[sensor].add(indication, new_setting=is_new)
                return shown
            except TakenBack:
                if shown:
                    self.take_back(self.events[-1:])
                if not (shown and self.sensor.by_hand):
                    raise

    def take_back(self, readings: list[int]) -> None:
        self.bench.note(Superseded(readings=readings, reason=TAKEN_BACK))

    def _cue_the_reader(self, point: Point, frequency: float, dbm: float) -> None:
        meters = [(each, each.meter) for each in self._sensors if isinstance(each.meter, ManualMeter)]
        if not meters:
            return
        last, began = self.forecaster.last, self.place.began
        known = [*self.forecaster.at(frequency)[::-1], self._levelled.get(point), last]
        basis = next((each for each in known if each and each.at_port.sees_a_signal), None)
        incident = basis.incident * to_watts(dbm) / to_watts(basis.dbm) if basis else to_watts(dbm + self.model.gain)
        # Only the very last reading, and only of this point: an earlier point's are already counted.
        may_go_back = bool(last and began is not None and last.events[-1] in self.events[began:][-1:])
        for sensor, meter in meters:
            share = self.model.response if sensor is self.sensor else self.model.monitor_share
            meter.cue = self.place.cue(point, incident * share(frequency), is_a_guess=not basis)
            meter.may_take_back, may_go_back = may_go_back, True

    def journal(self, sensor: LiveSensor, shown: Indication, frequency: float, dbm: float) -> None:
        is_coarse = sensor.by_hand or shown.step >= _COARSE * abs(shown.watts)
        event = PowerRead(
            sensor=sensor.role,
            frequency_hz=frequency,
            generator_dbm=dbm,
            watts=shown.watts,
            resolution_w=shown.step if is_coarse and shown.step else None,
            averages=sensor.averages if sensor.averages > sensor.noise.base else None,
            volts=sensor.bridge.voltages if sensor.bridge else None,
            ohms=sensor.bridge.mount.ohms if sensor.bridge else None,
        )
        self.events.append(self.bench.note(event))

    def _sample_of(self, point: Point, dbm: float, shown: Indication, monitor: Indication | None = None) -> Sample:
        at_port = by_the_sensor = shown.over(self.model.response(point.frequency))
        if monitor and self.model.is_feedthrough:
            at_port = monitor.over(self.model.monitor_share(point.frequency))
        return Sample(point, dbm, shown, monitor, by_the_sensor, at_port, self.events[-len(self._sensors) :])
