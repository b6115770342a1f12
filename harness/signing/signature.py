"""Reads a PDF's signature, and says whether the file is unchanged. It judges no trust, so it needs no network."""

import datetime
from io import BytesIO
from typing import NamedTuple

from asn1crypto import x509
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation.generic_cms import validate_sig_integrity
from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature

from harness.journal.events import Signatory
from harness.words import Words, words

CHANGED = Words("đã bị sửa sau khi ký", "was changed after it was signed")
APPENDED = Words("có dữ liệu được nối thêm sau khi ký", "had bytes appended after it was signed")
UNSIGNED = Words("đã mất chữ ký số", "has lost its signature")


class Signature(NamedTuple):
    """A signature that holds: who made it, and when."""

    signatory: Signatory
    time: datetime.datetime | None  # by the signer's own clock
    warning: Words | None


def _printable(name: x509.Name) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in name.human_friendly)


def signatory_of(certificate: x509.Certificate) -> Signatory:
    return Signatory(
        name=_printable(certificate.subject), issuer=_printable(certificate.issuer), sha256=certificate.sha256.hex()
    )


def out_of_date(certificate: x509.Certificate) -> Words | None:
    now, first, last = datetime.datetime.now(datetime.UTC), certificate.not_valid_before, certificate.not_valid_after
    if now < first:
        return words(
            "CẢNH BÁO: chứng thư số của người ký chưa có hiệu lực cho đến {day}. Hãy kiểm tra đồng hồ máy tính.",
            "WARNING: the signer's certificate is not valid until {day}. Check this computer's clock.",
            day=f"{first:%Y-%m-%d %H:%M} UTC",
        )
    if now > last:
        return words(
            "CẢNH BÁO: chứng thư số của người ký đã hết hạn lúc {day}. Hãy gia hạn trước khi ký tiếp.",
            "WARNING: the signer's certificate expired on {day}. Renew it before signing again.",
            day=f"{last:%Y-%m-%d %H:%M} UTC",
        )
    return None


def _examined(pdf: bytes, embedded: EmbeddedPdfSignature) -> Signature | Words:
    certificate = embedded.signer_cert
    if not all(validate_sig_integrity(embedded.signer_info, certificate, "data", embedded.compute_digest())):
        return CHANGED
    # No signature covers its own place in the file, so that must hold nothing but it and zeros.
    start, gap, rest, length = embedded.byte_range
    container = embedded.signed_data.dump().hex().upper().encode()
    if start or container not in pdf[gap:rest] or pdf[gap:rest].partition(container)[2].lstrip(b"0") != b">":
        return CHANGED
    if rest + length != len(pdf):
        return APPENDED
    return Signature(signatory_of(certificate), embedded.self_reported_timestamp, out_of_date(certificate))


def signature_of(pdf: bytes) -> Signature | Words:
    """The first signature, if it holds for the whole file. Otherwise, what is wrong."""
    try:
        embedded = PdfFileReader(BytesIO(pdf)).embedded_signatures
        return _examined(pdf, embedded[0]) if embedded else UNSIGNED
    except Exception:  # damaged PDF or ASN.1 raises nearly anything
        return CHANGED
