"""Why a VNA is refused, and the cure."""

from collections.abc import Sequence

from harness.errors import WrongSetup
from harness.words import Words, hertz, joined, listing, words

EXTENSION = Words("kéo dài cổng", "port extension")
FIXTURE = Words("mô phỏng đồ gá", "fixture simulation")
OFFSET = Words("bù trễ, pha hoặc biên độ", "delay, phase or magnitude offset")
METHOD = Words("phương pháp hiệu chuẩn", "calibration method")
GRID = Words("các tần số đã hiệu chuẩn", "calibrated frequencies")
GRID_ASSUMED = Words(
    "các tần số đã hiệu chuẩn (lấy theo dải quét lúc đầu)", "calibrated frequencies (taken to be the sweep as found)"
)
OUTPUT = Words("đầu ra đã tắt", "output off")
_CURE = Words(
    "Hãy chạy 'dlvn355 prepare JOB.yaml', rồi hiệu chuẩn đầy đủ cổng 1 (hở mạch, ngắn mạch, tải).",
    "Run 'dlvn355 prepare JOB.yaml', then calibrate port 1 in full (open, short, load).",
)


def out_of_reach(name: str, model: str, frequencies: Sequence[float]) -> WrongSetup:
    return WrongSetup(
        words(
            "{name} ({model}) không đạt được tần số của kế hoạch: {values}. Hãy sửa kế hoạch hoặc đổi VNA.",
            "{name} ({model}) cannot reach a planned frequency: {values}. Mend the plan, or use another VNA.",
            name=name,
            model=model,
            values=listing([hertz(frequency) for frequency in frequencies]),
        )
    )


def beyond_the_span(name: str, frequencies: Sequence[float], grid: Sequence[float]) -> WrongSetup:
    return WrongSetup(
        words(
            "{name} không có hiệu chỉnh tại {values}: dải của nó là {low} ... {high}. {cure}",
            "{name} has no correction at {values}: its span is {low} ... {high}. {cure}",
            name=name,
            values=listing([hertz(frequency) for frequency in frequencies]),
            low=hertz(min(grid)),
            high=hertz(max(grid)),
            cure=_CURE,
        )
    )


def uncorrected(name: str, state: str, differences: Sequence[Words]) -> WrongSetup:
    differs = words(" Kế hoạch đã đổi: {what}.", " The plan changed: {what}.", what=joined(differences, "; "))
    return WrongSetup(
        words(
            "{name} không có hiệu chỉnh tại các tần số của kế hoạch ({state}).{differs} {cure}",
            "{name} has no correction at the planned frequencies ({state}).{differs} {cure}",
            name=name,
            state=state,
            differs=differs if differences else "",
            cure=_CURE,
        )
    )


def not_full(name: str, method: str) -> WrongSetup:
    return WrongSetup(
        words(
            "{name}: phép hiệu chuẩn ({method}) không phải là hiệu chuẩn một cổng đầy đủ trên cổng 1. {cure}",
            "{name}: the calibration ({method}) is not a full one-port or better on port 1. {cure}",
            name=name,
            method=method,
            cure=_CURE,
        )
    )


def altered(name: str, what: Words, query: str, reply: str) -> WrongSetup:
    return WrongSetup(
        words(
            "{name} đang bật {what} ({query} trả lời {reply}), làm sai S11. Hãy tắt nó hoặc đặt về 0 trên VNA.",
            "{name} has {what} on ({query} answers {reply}), which alters S11. Switch it off or zero it on the VNA.",
            name=name,
            what=what,
            query=query,
            reply=reply[:40],
        )
    )
