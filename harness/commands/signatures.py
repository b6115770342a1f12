"""What `verify` says about the signatures of a run's certificates."""

from pathlib import Path

from harness.archive import names, seal
from harness.errors import reading
from harness.journal.events import Event, Signatory, grouped
from harness.signing import extra
from harness.system.file_retry import bytes_of
from harness.words import Words, words

_OTHER_SIGNER = Words("do người khác ký, không phải người ghi trong nhật ký", "has another signer than the journal's")
_TRUST = Words(
    "Không kiểm tra: khóa có đúng là của người này không, nơi cấp có đáng tin không, chứng thư số có bị thu hồi không, "
    "và giờ ký có đúng không. Hãy so SHA-256 với giá trị do chính người ký cung cấp. "
    "Kết quả này không xác nhận giá trị pháp lý.",
    "Not checked: whether the key is really this person's, its issuer is to be trusted, its certificate was revoked, "
    "or the time is true. Compare the SHA-256 with one that the signer gave you. This claims no legal standing.",
)


def _checked(folder: Path, name: str, journalled: Signatory) -> list[Words]:
    from harness.signing.signature import Signature, signature_of

    with reading(folder / name):
        found = signature_of(bytes_of(folder / name))
    if not isinstance(found, Signature):
        raise seal.altered(folder, {name: found}, can_rebuild=False)
    if found.signatory["sha256"] != journalled["sha256"]:
        raise seal.altered(folder, {name: _OTHER_SIGNER}, can_rebuild=False)
    signed = words(
        "{file} không thay đổi từ khi ký.\n  Người ký: {name}\n  Nơi cấp: {issuer}\n"
        "  SHA-256 của chứng thư số: {mark}\n  Giờ ký, theo máy của người ký: {time}",
        "{file} is unchanged since it was signed.\n  Signer: {name}\n  Issuer: {issuer}\n"
        "  Certificate's SHA-256: {mark}\n  Time, by the signer's clock: {time}",
        file=name,
        name=found.signatory["name"],
        issuer=found.signatory["issuer"],
        mark=grouped(found.signatory["sha256"]),
        time=found.time or "—",
    )
    return [signed, *([found.warning] if found.warning else [])]


def _unchecked(name: str, journalled: Signatory) -> Words:
    return words(
        "CẢNH BÁO: chưa kiểm tra chữ ký số của {file}, vì thiếu pyHanko. Nhật ký ghi người ký là {name}. {cure}",
        "WARNING: the signature of {file} was not checked, as pyHanko is missing. The journal names {name}. {cure}",
        file=name,
        name=journalled["name"],
        cure=extra.INSTALL,
    )


def report(folder: Path, events: list[Event]) -> list[Words]:
    """Replaced certificates count too. Refuses if a signature does not hold."""
    signed = {
        kept: issue.signer
        for issue, paper, kept in seal.issued_papers(events)
        if issue.signer and paper == names.CERTIFICATE
    }
    if not signed or not extra.is_installed():
        return [_unchecked(name, signer) for name, signer in signed.items()]
    return [*(line for name, signer in signed.items() for line in _checked(folder, name, signer)), _TRUST]
