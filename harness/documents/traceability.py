"""The certificates on which the results rest, and the links that have none."""

import re
from collections.abc import Iterable, Iterator

from harness.documents.standards import services
from harness.job.model.bench import RfPath
from harness.job.model.job import Job
from harness.job.model.standard import Equipment, Role
from harness.words import Words, joined, unaccented, words

# What labs call an item, for one whose `role` is not given. The first that fits decides.
_USUAL_NAMES = {
    Role.OTHER: r"\b(gauges?|torque|wrench|tools?|generator|step|variable)\b|may (tao song|phat)|co le|duong kiem",
    Role.VNA: r"\b([vp]na|ena|e-?cal|kit|calkit)\b|network analy|phan tich mang",
    Role.PAD: r"\b(pads?|attenuators?)\b|suy (giam|hao)",
    Role.ADAPTER: r"\badapt[eo]rs?\b|chuyen doi",
}


def _role(item: Equipment) -> Role:
    name = unaccented(item.name).casefold()
    return item.role or next((role for role, usual in _USUAL_NAMES.items() if re.search(usual, name)), Role.OTHER)


def _has_certificate(role: Role, items: Iterable[Equipment]) -> bool:
    return any(item.certificate and _role(item) is role for item in items)


def _pad_has_certificate(job: Job, path: RfPath) -> bool:
    """Paths that share one pad's data need list it only once."""
    own = path.standard.pad
    sharing = (each for each in job.paths if own and (pad := each.standard.pad) and pad.file.data == own.file.data)
    return _has_certificate(Role.PAD, (*job.bench.equipment, *(item for each in sharing for item in each.equipment)))


def _gaps(job: Job) -> Iterator[Words]:
    if not _has_certificate(Role.VNA, job.equipment):
        yield Words(
            "Chưa nêu giấy chứng nhận của máy phân tích mạng (VNA) hoặc bộ chuẩn của máy, nên chưa chứng minh được "
            "liên kết chuẩn của SWR và của các hệ số phản xạ dùng để tính K.",
            "No certificate is named for the VNA or its calibration kit, so the SWR and the reflections behind K "
            "are not shown to be traceable.",
        )
    if bare := [path.name for path in job.paths if path.standard.pad and not _pad_has_certificate(job, path)]:
        yield words(
            "Chưa nêu giấy chứng nhận của bộ suy giảm trước chuẩn (tuyến đo {paths}), nên chưa chứng minh được "
            "liên kết chuẩn của K đo qua bộ suy giảm này.",
            "No certificate is named for the standard's attenuator (pad) on the path {paths}, so a K that was "
            "measured through it is not shown to be traceable.",
            paths=", ".join(bare),
        )
    if job.dut.adapter and not _has_certificate(Role.ADAPTER, job.equipment):
        yield Words(
            "Chưa nêu giấy chứng nhận của đầu chuyển đổi; K được hiệu chính theo số liệu của phòng thí nghiệm.",
            "No certificate is named for the adapter; K is corrected with the laboratory's data for it.",
        )


def traceability(job: Job) -> list[Words]:
    """What it rests on, and then each gap."""
    links = [
        words("chuẩn {m} số {s} ({n})", "the standard {m}, serial {s} ({n})", m=s.model, s=s.serial, n=number)
        for s, number in ((each.standard, each.standard.certificate.number) for each in services(job))
    ]
    links += [Words(*[f"{item.name} ({item.certificate})"] * 2) for item in job.equipment if item.certificate]
    basis = words(
        "Liên kết chuẩn tới Hệ đơn vị quốc tế (SI) dựa trên giấy chứng nhận của: {links}.",
        "Traceability to the International System of Units (SI) rests on the certificates of: {links}.",
        links=joined(dict.fromkeys(links), "; "),
    )
    return [basis, *_gaps(job)]
