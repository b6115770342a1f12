"""Whether a sensor's correction for an attenuator fits what is in front of it. This rule only judges.

The sensor knows what it has stored, but not what is fitted. The path's `gain` tells, whatever its `gain_spread`.
"""

from harness.bench.protection.objections import Implausible
from harness.bench.protection.sample import Sample
from harness.units import to_db, to_watts
from harness.words import Words, words

_APART = 5.0  # dB: half of the smallest attenuator that is sold with a sensor
_ABSENT = 45.0  # dB: more than any of them, so the sensor is not on its port
_USUAL_FACTOR = (0.85, 1.15)  # 1 dB that is not corrected takes K beyond these

MAY_BE_FITTED = Words(
    "Đã dừng: chuẩn chỉ thấp hơn mức cần đo, mà tăng thêm có thể vượt 'max_power' của nó. Chuẩn có lưu một bộ suy "
    "giảm: nếu bộ đó đang lắp, hãy ghi 'attenuator_correction: on'. Nếu không, hãy kiểm tra 'gain' bằng commission.",
    "Stopped: the standard reads less than the level, and more power could pass its 'max_power'. It stores an "
    "attenuator: if that is fitted, state 'attenuator_correction: on'. If not, check 'gain' with commission.",
)


def require_a_usual_factor(k: float, title: Words) -> None:
    """For a sensor whose stored attenuator the job says nothing of. A small one hides within `gain`, but not in K."""
    if not _USUAL_FACTOR[0] <= k <= _USUAL_FACTOR[1]:
        raise Implausible(
            words(
                "Đã dừng: K là {k} %, và {sensor} có lưu một bộ suy giảm. Hãy xem bộ đó có đang lắp không, rồi ghi "
                "'attenuator_correction: on' (có lắp) hoặc 'off' (không lắp) ở 'meter' của nó.",
                "Stopped: K is {k} %, and {sensor} stores an attenuator. See whether that is fitted, and state "
                "'attenuator_correction: on' (fitted) or 'off' (not fitted) under its 'meter'.",
                k=round(k * 100),
                sensor=title,
            )
        )


def _above_the_gain(sample: Sample, gain: float) -> float:
    return to_db(sample.by_the_sensor.net / to_watts(sample.dbm + gain))


def fits(sample: Sample, gain: float, title: Words, *, is_corrected: bool) -> bool:
    """True once a reading proves it, and False while none does. Raises where a reading speaks against it."""
    if not sample.shown.is_clear or (above := _above_the_gain(sample, gain)) < -_ABSENT:
        return False
    if is_corrected and above > _APART:
        raise Implausible(
            words(
                "Đã dừng: {sensor} chỉ cao hơn {db} dB so với 'gain' của tuyến, và đang hiệu chỉnh cho một bộ suy "
                "giảm lưu trong nó. Hãy lắp bộ suy giảm đó; nếu dùng không có nó, hãy ghi "
                "'attenuator_correction: off' ở 'meter', và 'max_power' của đầu đo trần.",
                "Stopped: {sensor} reads {db} dB above the path's 'gain', and is correcting for an attenuator that "
                "is stored in it. Fit that attenuator. To do without it, state 'attenuator_correction: off' under "
                "its 'meter', and the bare sensor's 'max_power'.",
                sensor=title,
                db=round(above),
            )
        )
    if not is_corrected and above < -_APART:
        raise Implausible(
            words(
                "Đã dừng: {sensor} chỉ thấp hơn {db} dB so với 'gain' của tuyến, và không hiệu chỉnh cho bộ suy giảm "
                "lưu trong nó. Nếu bộ suy giảm đó đang lắp mà không nằm trong tệp 'pad', hãy ghi "
                "'attenuator_correction: on' ở 'meter'. Nếu không, hãy kiểm tra chỗ nối và 'gain', hoặc ghi 'off'.",
                "Stopped: {sensor} reads {db} dB below the path's 'gain', and is not correcting for the attenuator "
                "that is stored in it. If that is fitted, and no 'pad' file includes it, state "
                "'attenuator_correction: on' under its 'meter'. If not, check the connection and 'gain', "
                "or state 'off'.",
                sensor=title,
                db=round(-above),
            )
        )
    return True
