"""`dlvn355 rf-seen-off`: a person has looked at the generator, so the warning that RF may be on ends."""

from harness.bench.protection import rf_marker
from harness.system.console import say
from harness.words import Words


def run() -> None:
    rf_marker.seen_off()
    say(Words("Đã ghi nhận: bạn đã thấy RF tắt.", "Noted: you have seen that RF is off."))
