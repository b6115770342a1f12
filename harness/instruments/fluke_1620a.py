"""The Fluke 1620A DewK thermo-hygrometer."""

from harness.instruments.scpi import Scpi
from harness.words import words


class Fluke1620a(Scpi):
    """The Fluke 1620A thermo-hygrometer."""

    models = r"1620"
    termination = "\r"

    def read_room(self, channel: int) -> tuple[float, float]:
        self.errors()  # the last user's
        self.set("UNIT:TEMP", "C")  # the short reply has no unit
        reply = self.ask(f"MEAS? {channel}")
        self.stop_on(self.errors())
        fields = [field.strip() for field in reply.split(",")]
        if len(fields) > 5 and (fields[1], fields[3]) == (str(channel), "C"):
            fields = [fields[2], fields[4]]  # the reply with flag, units and time stamp
        if len(fields) != 2 or not self.parse(fields[1]):  # a missing sensor reads as zeros
            raise self.fault(
                words(
                    "trả lời '{reply}'; kênh {channel} có đầu đo không?",
                    "answers '{reply}'; is there a sensor on channel {channel}?",
                    reply=reply[:60],
                    channel=channel,
                )
            )
        return self.parse(fields[0]), self.parse(fields[1])
