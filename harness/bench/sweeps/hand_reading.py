"""What a person who reads a display is told: the point, the count, and the reading to expect."""

from collections.abc import Sequence
from dataclasses import dataclass

from harness.job.data.files import Point, point_name
from harness.words import Words, watts, words


@dataclass
class Place:
    """Where one mating's sweep stands."""

    points: Sequence[Point] = ()
    count: tuple[int, int] | None = None  # this reading of so many, once the level is reached
    began: int | None = None  # how many readings came before this point; None if none can be taken back

    def cue(self, point: Point, expected: float, *, is_a_guess: bool) -> Words:
        """Two digits show a wrong range or unit, and are too few to be copied."""
        where = words("{name}", "{name}", name=point_name(point))
        if point in self.points:
            number = f"{self.points.index(point) + 1}/{len(self.points)}"
            where = words("Điểm {n} ({name})", "Point {n} ({name})", n=number, name=where)
        count = Words("đang đặt mức", "reaching the level")
        if self.count:
            count = words("số đọc {n}/{of}", "reading {n}/{of}", n=self.count[0], of=self.count[1])
        return words(
            "{where}, {count}, dự kiến khoảng {expected}{less}.",
            "{where}, {count}, expect about {expected}{less}.",
            where=where,
            count=count,
            expected=watts(float(f"{expected:.2g}")),
            less=Words(" hoặc nhỏ hơn", " or less") if is_a_guess else "",
        )
