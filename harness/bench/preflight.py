"""Checks of a job that is about to run: drivers, meters, and that no sensor can be overdriven."""

import re
from itertools import combinations

from harness.bench.preflight_bridges import bridges
from harness.bench.preflight_descriptions import descriptions
from harness.bench.preflight_through_line import through_line_drivers
from harness.bench.protection.level_limits import OVERSHOOT
from harness.bench.station.addresses import address, channel_of, identity_of, instruments_of, reads_the_room, sensors_of
from harness.bench.station.sensors import NO_CORRECTION
from harness.errors import Fault, Place
from harness.formats.schema import Loading, Section
from harness.instruments import roles
from harness.instruments.recipe import DESCRIBED
from harness.instruments.registry import driver_class, drivers_for
from harness.job.checks.consistency import Check
from harness.job.library.layers import how_to_state
from harness.job.model.instruments import MANUAL, InstrumentSettings, Sensor
from harness.job.model.job import Job
from harness.words import Words, figure, watts, words

_ALWAYS_WITH_TABLE = ("keysight_u2000", "rs_nrp")
NO_TWIN = Words(
    "Bộ mô phỏng không có thiết bị được mô tả bằng YAML. "
    "Hãy dùng một driver có sẵn, hoặc một tệp mô tả kèm theo với 'simulation' trong công việc.",
    "The simulator has no twin for a described instrument here. "
    "Use a built-in driver, or a supplied description with 'simulation' in the job.",
)


def _needs(section: Section, keys: tuple[str, ...], loading: Loading) -> None:
    for key in keys:
        if getattr(section, key) is None:
            loading.fault(
                section.place(),
                "Phép đo trực tiếp cần '{key}'. Hãy thêm vào, hoặc cho số liệu trong 'recorded'.",
                "A live measurement needs '{key}'. Add it, or give the data under 'recorded'.",
                key=key,
            )


def _driver(instrument: InstrumentSettings | None, role: type, loading: Loading) -> None:
    by_hand = [MANUAL] if role in (roles.Generator, roles.PowerMeter) else []
    with loading.check():
        if instrument is None or instrument.driver in by_hand:
            return
        _needs(instrument, ("driver", "resource"), loading)
        if instrument.timeout <= 0:
            loading.fault(instrument.place("timeout"), "Hãy ghi thời gian lớn hơn 0.", "Give a time above 0.")
        if described := instrument.description:
            if not issubclass(DESCRIBED[described.role], role):
                loading.fault(
                    instrument.place("driver"),
                    "{name} có 'role: {role}', không phải loại thiết bị này. Hãy chọn tệp hoặc driver khác.",
                    "{name} has 'role: {role}', which is not this kind of instrument. Name another file or driver.",
                    name=instrument.driver,
                    role=described.role,
                )
            return
        try:
            found = driver_class(instrument.driver) if instrument.driver else role
        except ImportError as error:
            loading.fault(
                instrument.place("driver"),
                "Không nạp được driver: {e}",
                "The driver does not load: {e}",
                e=error,
            )
            return
        if found is None or not issubclass(found, role):
            loading.fault(
                instrument.place("driver"),
                "'{name}' không phải là driver cho loại thiết bị này. Hãy chọn: {names}.",
                "'{name}' is not a driver for this kind of instrument. Use one of: {names}.",
                name=instrument.driver,
                names=", ".join(drivers_for(role) + by_hand + (["FILE.yaml"] if by_hand else [])),
            )


def _has_table(meter: InstrumentSettings) -> bool:
    return meter.description.has_table if meter.description else meter.driver in _ALWAYS_WITH_TABLE


def _instruments(job: Job, loading: Loading) -> None:
    bench = job.bench
    if job.is_live:
        _driver(bench.generator, roles.Generator, loading)
    if not job.recorded_reflection:
        _driver(bench.vna, roles.Vna, loading)
    if reads_the_room(job):
        _driver(bench.hygrometer, roles.Hygrometer, loading)
    if job.recorded_readings:
        return
    _needs(bench, ("generator",), loading)
    for sensor in sensors_of(job):
        _needs(sensor, ("meter",), loading)
        _driver(sensor.meter, roles.PowerMeter, loading)
    for path in job.paths:
        if path.monitor:
            _needs(path.monitor, ("max_power", "coupling"), loading)
        standard = path.standard
        if standard.meter and _has_table(standard.meter) and not standard.stated_correction:
            loading.faults.append(Fault(standard.place(), NO_CORRECTION))


def _bare_addresses(job: Job, loading: Loading) -> None:
    """Any other name may be an alias that only the lab's VISA knows."""
    for instrument in [] if job.simulation else instruments_of(job):
        if bare := re.fullmatch(r"(\d+(?:\.\d+){3})(?::(\d+))?", instrument.resource or ""):
            loading.fault(
                instrument.place("resource"),
                "Đây chưa phải là địa chỉ VISA. Hãy ghi, chẳng hạn: {visa}",
                "This is not yet a VISA address. Write, for example: {visa}",
                visa=f"TCPIP::{bare[1]}::" + (f"{bare[2]}::SOCKET" if bare[2] else "INSTR"),
            )


def _shared_addresses(job: Job, loading: Loading) -> None:
    seen: dict[str, InstrumentSettings] = {}
    for instrument in instruments_of(job):
        if not instrument.resource:
            continue
        first = seen.setdefault(address(instrument), instrument)
        if (first.description or first.driver) != (instrument.description or instrument.driver):
            loading.fault(
                instrument.place("resource"),
                "Hai thiết bị khác nhau có cùng địa chỉ này. Hãy sửa một địa chỉ.",
                "Two different instruments have this address. Mend one of them.",
            )
        elif any(
            getattr(first, key) != getattr(instrument, key) for key in ("terminator", "serial_port", "accept_model")
        ):
            loading.fault(
                instrument.place("resource"),
                "Thiết bị này cũng có ở {other}. "
                "Hãy ghi cùng 'terminator', 'serial_port' và 'accept_model' ở cả hai nơi.",
                "This instrument also stands at {other}. "
                "Give it the same 'terminator', 'serial_port' and 'accept_model' in both.",
                other=first.place(),
            )


def _may_share_a_channel(job: Job, one: Sensor, other: Sensor) -> bool:
    if identity_of(one) == identity_of(other):
        return (one.stated_correction, one.reference_factor) == (other.stated_correction, other.reference_factor)
    if one.live_meter.driver in _ALWAYS_WITH_TABLE:  # such a sensor is its own meter
        return False
    for path in job.paths:
        stays = path.standard if path.standard.is_feedthrough else path.monitor
        on_the_path = {identity_of(each) for each in (job.dut, path.standard, path.monitor) if each}
        pair = {identity_of(one), identity_of(other)}
        if stays and identity_of(stays) in pair and pair <= on_the_path:
            return False
    return True


def _shared_channels(job: Job, loading: Loading) -> None:
    """Sensors may take turns on a channel, unless they are read together."""
    remote = [each for each in sensors_of(job) if channel_of(each) and each.live_meter.resource]
    for one, other in [] if job.recorded_readings else combinations(remote, 2):
        meter = other.live_meter
        is_whole = meter.driver in _ALWAYS_WITH_TABLE and address(meter) == address(one.live_meter)
        if (is_whole or channel_of(one) == channel_of(other)) and not _may_share_a_channel(job, one, other):
            loading.fault(
                meter.place(),
                "Kênh này đã có một đầu đo khác, mà hai đầu đo này không thể thay nhau trên một cáp. "
                "Hãy cho mỗi đầu đo 'resource' hoặc 'channel' riêng.",
                "Another sensor is on this channel, and these two cannot take turns on one cable. "
                "Give each its own 'resource' or 'channel'.",
            )


def _enough_ratios(job: Job, loading: Loading) -> None:
    if not job.recorded_readings and job.plan.connections == job.plan.readings == 1:
        loading.fault(
            job.plan.place("readings"),
            "Cần ít nhất hai tỉ số để tính độ lệch. Hãy tăng 'readings' hoặc 'connections'.",
            "A deviation needs at least two ratios. Raise 'readings' or 'connections'.",
            in_a_form=(
                "Cần ít nhất hai số đọc để tính độ lệch. Hãy tăng số lần nối, hoặc số đọc mỗi lần nối.",
                "A deviation needs at least two readings. Raise the connections, or the readings at each.",
            ),
        )


def _survives(
    sensor: Words,
    power: float,
    max_power: float,
    place: Place,
    loading: Loading,
    other_cure: Words | None = None,
    key: str = "",
) -> None:
    if power > max_power * (1 + 1e-9):
        loading.fault(
            place,
            "{sensor} có thể nhận {power}, quá 'max_power' {most}. Hãy giảm mức trong kế hoạch.{other}",
            "{sensor} could get {power}, above its 'max_power' of {most}. Lower the plan's levels.{other}",
            key=key,
            in_a_form=(
                "{sensor} có thể nhận {power} khi đặt mức, nhưng chỉ biết là chịu được {most}. Hãy giảm mức.",
                "{sensor} could get {power} at its peak, but is only known to survive {most}. Lower the level.",
            ),
            other=words(" {cure}", " {cure}", cure=other_cure) if other_cure else "",
            sensor=sensor,
            power=watts(power),
            most=watts(max_power),
        )


def power_is_survived(job: Job, loading: Loading) -> None:
    margin = 1.0 if job.recorded_readings else OVERSHOOT
    with loading.check():
        dut, profile = Words("DUT", "The DUT"), job.dut.sensor
        cure = how_to_state(profile, "max_power")
        _survives(
            dut,
            max(job.plan.levels) * margin,
            profile.max_power,
            profile.place("max_power"),
            loading,
            cure,
            "max_power",
        )
        if not job.recorded_reflection:
            _survives(dut, job.bench.vna.power, profile.max_power, job.bench.vna.place("power"), loading)
    with loading.check():
        if load := job.dut.load:
            name = Words("Tải của DUT", "The DUT's load")
            _survives(name, max(job.plan.levels) * margin, load.max_power, load.place("max_power"), loading)
            if not job.recorded_reflection:
                _survives(name, job.bench.vna.power, load.max_power, job.bench.vna.place("power"), loading)
    for path in job.paths:
        top = {point.frequency: point.level * margin for point in job.points_on(path)}  # the last is the highest
        with loading.check():
            standard = path.standard
            file = standard.certificate.table if standard.is_feedthrough else standard.pad
            powers = [level * standard.share_at_sensor(f) for f, level in top.items() if not file or file.covers(f)]
            name = Words("Đầu đo chuẩn", "The standard")
            _survives(name, max(powers, default=0), standard.max_power, standard.place("max_power"), loading)
        with loading.check():
            if (monitor := path.monitor) and monitor.max_power and monitor.coupling is not None:
                power = max(level * path.monitor_share(f) for f, level in top.items())
                name = Words("Đầu đo giám sát", "The monitor")
                _survives(name, power, monitor.max_power, monitor.place("max_power"), loading)


def _simulation(job: Job, loading: Loading) -> None:
    if not job.simulation:
        return
    from harness.bench.simulation import FAULTS, twin_of  # only a simulated job loads the simulator

    for fault in job.simulation.faults:
        if fault.kind not in FAULTS:
            loading.fault(fault.place("kind"), "Hãy chọn: {kinds}.", "Use one of: {kinds}.", kinds=", ".join(FAULTS))
    for instrument in instruments_of(job):
        if twin_of(instrument):
            continue
        if instrument.description:
            loading.faults.append(Fault(instrument.place("driver"), NO_TWIN))
        elif instrument.driver and driver_class(instrument.driver):
            loading.fault(
                instrument.place("driver"),
                "Bộ mô phỏng không có thiết bị này. Hãy dùng một driver có sẵn.",
                "The simulator has no twin for this driver. Use a built-in one.",
            )


def _gains(job: Job, loading: Loading) -> None:
    for path in [] if job.recorded_readings else job.paths:
        if path.gain is None:
            loading.fault(
                path.place(),
                "Phép đo trực tiếp cần 'gain'. Hãy thêm vào; dlvn355 commission sẽ đo nó.",
                "A live measurement needs 'gain'. Add it; dlvn355 commission measures it.",
            )


def drives_suffice(job: Job, loading: Loading) -> None:
    for path in [] if job.recorded_readings else job.paths:
        with loading.check():
            if (headroom := path.headroom_db(level := max(job.levels_on(path)))) < 0:
                loading.fault(
                    path.place("max_drive"),
                    "Tuyến '{path}' cần ít nhất {needed} từ máy tạo sóng để đạt {level}, quá 'max_drive' {most}. "
                    "Hãy giảm mức trong kế hoạch, hoặc kiểm tra 'gain'.",
                    "Path '{path}' needs at least {needed} from the generator for {level}, above its 'max_drive' of "
                    "{most}. Lower the plan's levels, or check 'gain'.",
                    path=path.name,
                    needed=figure(path.max_drive_dbm - headroom, "dBm", ".2f"),
                    level=watts(level),
                    most=figure(path.max_drive_dbm, "dBm"),
                )


BEFORE_THE_GAIN_IS_KNOWN: tuple[Check, ...] = (
    _instruments,
    through_line_drivers,
    _bare_addresses,
    _shared_addresses,
    _shared_channels,
    _enough_ratios,
    power_is_survived,
    bridges,
    descriptions,
    _simulation,
)
WITH_ANY_KNOWN_GAIN: tuple[Check, ...] = (*BEFORE_THE_GAIN_IS_KNOWN, drives_suffice)
PREFLIGHT: tuple[Check, ...] = (*BEFORE_THE_GAIN_IS_KNOWN, _gains, drives_suffice)
