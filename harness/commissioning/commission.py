"""One pass over a job's bench."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from harness.bench.protection import level_limits
from harness.bench.session import BenchSession
from harness.bench.station.cabling import Cabling
from harness.bench.station.power_station import PowerStation
from harness.bench.station.retry import no_journal, retried
from harness.bench.station.source import RfSource
from harness.bench.sweeps.order import paths_in_order
from harness.commissioning.findings import Findings
from harness.commissioning.path_gain import PathGauge, Steadiness
from harness.commissioning.survey import Survey
from harness.errors import BenchFault, WrongSetup
from harness.formats import quantities as kinds
from harness.instruments.link import LinkLost
from harness.job.bench_alone import BenchAlone
from harness.job.model.bench import RfPath
from harness.operator.questions import Operator
from harness.units import to_dbm, to_watts
from harness.words import Words, figure, hertz, listing, watts, words

_GAIN_SLACK = 0.5  # dB by which a path may exceed its stated gain
_FAR_BELOW = 2.5  # dB under the stated gain, so that a pad of 3 dB shows
_NOT_MEASURED = Words(
    "Tuyến này chưa được đo. Hãy sửa các vấn đề ở trên, rồi chạy lại.",
    "This path was not measured. Mend the troubles above, and run this again.",
)
_PAD_ALONE = Words(
    "Không có đầu đo giám sát, nên độ lợi này chỉ dựa vào 'pad' đã khai báo. Một bộ suy giảm khác trước chuẩn "
    "sẽ làm nó quá thấp mà không ai biết. Hãy so với độ lợi danh định của bộ khuếch đại.",
    "With no monitor, this gain rests on the declared 'pad' alone. Any other pad before the standard "
    "makes it too low, unnoticed. Compare it with the amplifier's rated gain.",
)
_RESTLESS = 0.05  # dB within the few seconds of the series


def _reaches_only(level: float) -> Words:
    return words(
        "Trên toàn dải tần, tuyến này chỉ đạt khoảng {level}, thấp hơn mức cao nhất đã ghi. Hãy giảm mức đó.",
        "Over its whole band this path reaches only about {level}, less than its stated top level. Lower that level.",
        level=watts(float(f"{level:.2g}")),
    )


class PathFound(NamedTuple):
    """What commissioning measured on one path."""

    name: str
    gains: dict[float, float]  # dB by frequency
    steadiness: Steadiness | None
    path: RfPath
    planned: Sequence[float]  # Hz
    weak_signal_gain: float = math.inf  # dB, the lowest
    notes: tuple[Words, ...] = ()  # that cast no doubt on the lines

    @property
    def warnings(self) -> list[Words]:
        """What a person must know before using the lines."""
        path, found = self.path, list[Words]()
        if not self.gains:
            return [_NOT_MEASURED]
        if missed := [hertz(f) for f in self.planned if f not in self.gains]:
            found.append(
                words(
                    "Chưa đo độ lợi tại {f}, nơi nó có thể cao hơn.",
                    "The gain was not measured at {f}, where it may be higher.",
                    f=listing(missed),
                )
            )
        if path.gain is not None and (short := path.gain - max(self.gains.values())) > _FAR_BELOW:
            found.append(
                words(
                    "!!! ĐỘ LỢI ĐO ĐƯỢC THẤP HƠN 'gain' {short}. Hãy tìm bộ suy giảm thừa hoặc chỗ nối lỏng trước khi "
                    "giảm 'gain': ghi quá thấp có thể làm hỏng đầu đo.",
                    "!!! THE MEASURED GAIN IS {short} BELOW 'gain'. Look for a pad too many or a loose connector "
                    "before you lower 'gain': one that is too low can burn a sensor.",
                    short=figure(short, "dB", ".1f"),
                )
            )
        if path.standard.pad and not path.monitor:
            found.append(_PAD_ALONE)
        return found

    @property
    def lines(self) -> list[str]:
        return [f"{key}: {value}" for key, value in self.keys.items()]

    @property
    def keys(self) -> dict[str, str]:
        """For the bench file."""
        if not self.gains:
            return {}
        highest = max(self.gains.values())
        spread = highest - min(self.weak_signal_gain, *self.gains.values())
        keys = {"gain": f"{math.ceil(highest * 10) / 10:g} dB", "gain_spread": f"{math.ceil(spread + 3)} dB"}
        if self.steadiness and self.steadiness.settling:
            keys["settling"] = f"{math.ceil(self.steadiness.settling * 100) / 100:g} s"
        return keys


class Commission:
    """Tries each instrument and then each path, and gathers what it finds."""

    def __init__(self, session: BenchSession) -> None:
        self.findings = Findings()
        self.paths: list[PathFound] = []
        self._job = session.job
        self._links = session.links
        self._desk = session.desk
        self.survey = Survey(session, self.findings)

    def run(self) -> None:
        job, survey = self._job, self.survey
        source = survey.source()
        if not job.recorded_reflection:
            survey.vna()
        survey.hygrometer()
        if job.recorded_readings:
            return
        dut = None if isinstance(job, BenchAlone) else survey.sensor("dut", job.dut)
        standards = {path.name: survey.sensor("standard", path.standard) for path in job.paths}
        monitors = {path.name: survey.sensor("monitor", path.monitor) for path in job.paths if path.monitor}
        sound = [{name: sensor for name, sensor in each.items() if sensor} for each in (standards, monitors)]
        usable = [path for path in job.paths if path.name in sound[0] and (not path.monitor or path.name in sound[1])]
        if source and usable:
            operator = Operator(job, self._desk, no_journal, {}, source.off)
            cabling = Cabling(job, operator, no_journal, self._links.rehearsal)
            bench = PowerStation(job, cabling, no_journal, source, dut or sound[0][usable[0].name], *sound)
            for path in (path for path in paths_in_order(job) if path in usable):
                self._path(bench, path)
        skipped = (path for path in job.paths if not source or path not in usable)
        self.paths += [PathFound(path.name, {}, None, path, job.frequencies_on(path)) for path in skipped]

    def _path(self, bench: PowerStation, path: RfPath) -> None:
        works, subject = self.findings.works, f"path {path.name}"
        standard, monitor = bench.standards[path.name], bench.monitors.get(path.name)
        gains: dict[float, float] = {}
        self.paths.append(PathFound(path.name, gains, None, path, self._job.frequencies_on(path)))

        def vouches(text: Words) -> bool:
            # A pipe's answers were written before anyone could look at the bench.
            return self._desk.is_attended and bench.operator.ask("confirm.gain", text, kinds.yes_or_no, path=path.name)

        def measure() -> None:
            if monitor:
                bench.ready_monitor(path)
            bench.mate(standard, path)
            gauge = PathGauge(self._job, path, bench.source, standard, monitor, vouches)
            gauge.require_a_known_attenuator()
            gauge.require_low_enough()
            with bench.source.rf_allowed():
                gauge.rule_out_amplifiers()
                for frequency in self._job.frequencies_on(path):
                    self._desk.progress(f"{subject}: {hertz(frequency)}")
                    gain = partial(retried, partial(gauge.gain_at, frequency), no_journal, standard.configure)
                    try:
                        gains[frequency] = gain()
                    except BenchFault as fault:
                        bench.source.off()
                        self.findings.add(subject, "gain", fault)
                        if not gains or isinstance(fault, LinkLost):
                            return
                self.paths[-1] = self.paths[-1]._replace(
                    steadiness=gauge.steadiness(), weak_signal_gain=gauge.lowest_gain
                )

        works(subject, "measure", measure)
        self._desk.progress("")
        if gains:
            for check in (self._gain_is_stated_rightly, self._levels_can_be_reached, self._is_steady):
                works(subject, "compare", partial(check, path, self.paths[-1], bench.source))

    def _gain_is_stated_rightly(self, path: RfPath, found: PathFound, source: RfSource) -> None:
        lowest, highest = min(found.weak_signal_gain, *found.gains.values()), max(found.gains.values())
        if path.gain is not None and not (
            path.gain - abs(path.gain_spread) <= lowest and highest <= path.gain + _GAIN_SLACK
        ):
            raise WrongSetup(
                words(
                    "Độ lợi đo được là {low} ... {high}, nhưng 'gain' ghi {stated}. Nếu tuyến được lắp đúng, "
                    "hãy dùng các dòng bên dưới.",
                    "The gain is {low} ... {high}, but 'gain' says {stated}. If the path is built as meant, "
                    "use the lines below.",
                    low=figure(lowest, spec=".1f"),
                    high=figure(highest, "dB", ".1f"),
                    stated=figure(path.gain, "dB"),
                )
            )

    def _levels_can_be_reached(self, path: RfPath, found: PathFound, source: RfSource) -> None:
        points = [point for point in self._job.points_on(path) if point.frequency in found.gains]
        if isinstance(self._job, BenchAlone):  # no plan asks for the top of its levels
            reach = to_watts(min(source.highest, path.max_drive_dbm) + min(found.gains.values()))
            if any(point.level > reach for point in points):
                self.paths[-1] = found._replace(notes=(_reaches_only(reach),))
            points = [point for point in points if point.level == self._job.levels_on(path)[0]]
        for point in points:
            source.require(to_dbm(point.level) - found.gains[point.frequency], path)
        level_limits.require_harmless_floor(self._job, source.lowest, max(found.gains.values()))

    def _is_steady(self, path: RfPath, found: PathFound, source: RfSource) -> None:
        steadiness, is_watched = found.steadiness, path.monitor or path.standard.is_feedthrough
        if steadiness and abs(steadiness.drift_db) > _RESTLESS and not is_watched:
            raise BenchFault(
                words(
                    "Nguồn trôi {drift} trong {time}. Hãy chờ nó ấm lên, hoặc thêm đầu đo giám sát.",
                    "The source drifts by {drift} in {time}. Let it warm up, or add a monitor.",
                    drift=figure(steadiness.drift_db, "dB", ".2f"),
                    time=figure(steadiness.drift_seconds, "s", ".2g"),
                )
            )
