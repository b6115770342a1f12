"""A key on a PKCS#11 token, named as MODULE?token=LABEL&key=LABEL."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar
from urllib.parse import unquote

import pkcs11
from asn1crypto import x509
from pkcs11 import Attribute, ObjectClass, TokenFlag
from pyhanko.sign.pkcs11 import PKCS11Signer
from pyhanko.sign.signers import Signer

from harness.errors import Refusal, refusal
from harness.signing.password import VARIABLE, password_for
from harness.signing.signature import out_of_date
from harness.words import Words, words

T = TypeVar("T")

_FORM = words(
    "Hãy ghi token theo dạng {form}; hai nhãn là tùy chọn. PIN sẽ được hỏi, hoặc đọc từ {name}.",
    "Name a token as {form}; both labels are optional. The PIN is asked for, or read from {name}.",
    form='"pkcs11:MODULE?token=LABEL&key=LABEL"',
    name=VARIABLE,
)
_NO_TOKEN = Words("Không thấy token nào. Hãy cắm token, rồi thử lại.", "No token was found. Plug it in, and try again.")
_NO_KEY = Words(
    "Token không có khóa ký nào kèm chứng thư số. Hãy nạp chứng thư số bằng phần mềm của token.",
    "The token holds no signing key with a certificate. Load the certificate with the token's own software.",
)
_WRONG_PIN = Words(
    "Sai PIN. Chưa cấp gì. Hãy kiểm tra PIN trước khi thử lại: token sẽ tự khóa sau vài lần sai.",
    "The PIN is wrong. Nothing was issued. Check it before you try again: a token locks after a few wrong ones.",
)
_LOCKED = Words(
    "PIN đã bị khóa hoặc hết hạn. Hãy nhờ nơi cấp token mở lại.",
    "The PIN is locked or has expired. Ask the token's issuer to reset it.",
)


def _parsed(address: str) -> tuple[str, dict[str, str]]:
    module, _, query = address.partition("?")
    labels = {name: unquote(label) for name, _, label in (part.partition("=") for part in query.split("&") if part)}
    if not module or "pin-value" in module or labels.keys() - {"token", "key", "serial"}:
        raise Refusal(_FORM)  # it does not repeat the address, in which someone may have typed a PIN
    return module, labels


def _chosen(found: list[tuple[str, T]], kind: str, labels: dict[str, str], if_none: Words) -> T:
    if not found:
        raise Refusal(if_none)
    matching = [each for label, each in found if labels.get(kind, label) == label]
    if len(matching) != 1:
        raise refusal(
            "Hãy chọn đúng một bằng {kind}=LABEL, trong số: {found}. {form}",
            "Choose exactly one with {kind}=LABEL, from: {found}. {form}",
            kind=kind,
            found=", ".join(sorted(label for label, _ in found)),
            form=_FORM,
        )
    return matching[0]


def _described(label: str, certificate: x509.Certificate) -> str:
    days = f"{certificate.not_valid_before:%Y-%m-%d} – {certificate.not_valid_after:%Y-%m-%d}"
    return f"{label} (serial={certificate.serial_number:X}, {days})"


def _current(own: list[tuple[str, Any]], labels: dict[str, str]) -> Any:
    """Of those that the address allows, the only one, or else the only one that is valid today."""
    serial = labels.get("serial", "").replace(":", "").lstrip("0").upper()
    named = {}  # by their bytes, as a certificate may have been loaded twice
    for label, stored in own:
        certificate = x509.Certificate.load(stored[Attribute.VALUE])
        if labels.get("key", label) == label and serial in ("", f"{certificate.serial_number:X}"):
            named[certificate.dump()] = label, certificate, stored
    if not named:
        raise refusal(
            "Token không có chứng thư số nào như vậy. Hãy chọn bằng key=LABEL hoặc serial=SỐ, trong số: {found}.",
            "The token has no such certificate. Choose with key=LABEL or serial=NUMBER, from: {found}.",
            found=", ".join(
                sorted(_described(name, x509.Certificate.load(each[Attribute.VALUE])) for name, each in own)
            ),
        )
    valid = [each for each in named.values() if len(named) == 1 or not out_of_date(each[1])]
    if len(valid) == 1:
        return valid[0][2]
    found = ", ".join(sorted(_described(label, certificate) for label, certificate, _ in valid or named.values()))
    if not valid:
        raise refusal(
            "Không chứng thư số nào có hiệu lực hôm nay: {found}. Hãy gia hạn, hoặc kiểm tra đồng hồ máy tính.",
            "None of these certificates is valid today: {found}. Renew one, or check this computer's clock.",
            found=found,
        )
    raise refusal(
        "Nhiều chứng thư số có hiệu lực hôm nay. Hãy chọn một bằng {how}, trong số: {found}.",
        "Several certificates are valid today. Choose one with {how}, from: {found}.",
        found=found,
        how='"pkcs11:MODULE?key=LABEL" / "pkcs11:MODULE?serial=NUMBER"',
    )


def _signer(session: Any, labels: dict[str, str]) -> Signer:
    """A key and its certificate share an id."""
    keys = list(session.get_objects({Attribute.CLASS: ObjectClass.PRIVATE_KEY, Attribute.SIGN: True}))
    ids = {key[Attribute.ID] for key in keys}
    stored = list(session.get_objects({Attribute.CLASS: ObjectClass.CERTIFICATE}))
    if not (with_keys := [(each[Attribute.LABEL], each) for each in stored if each[Attribute.ID] in ids]):
        raise Refusal(_NO_KEY)
    own = _current(with_keys, labels)
    certificate = x509.Certificate.load(own[Attribute.VALUE])
    return PKCS11Signer(
        session,
        signing_cert=certificate,
        key_id=own[Attribute.ID],
        ca_chain=[each for each in (x509.Certificate.load(each[Attribute.VALUE]) for each in stored) if each.ca],
        use_raw_mechanism=certificate.public_key.algorithm == "ec",  # few tokens hash for ECDSA
    )


@contextmanager
def opened(address: str, typed: str | None = None) -> Iterator[Signer]:
    module, labels = _parsed(address)
    session = None
    try:
        try:
            tokens = [each for each in pkcs11.lib(module).get_tokens() if each.flags & TokenFlag.TOKEN_INITIALIZED]
            token = _chosen([(each.label, each) for each in tokens], "token", labels, _NO_TOKEN)
            if not (pin := password_for(token.label) if typed is None else typed):
                raise Refusal(_WRONG_PIN)  # without spending one of the token's tries
            session = token.open(user_pin=pin)
            signer = _signer(session, labels)
        except (pkcs11.PinIncorrect, pkcs11.PinInvalid, pkcs11.PinLenRange, UnicodeError):
            raise Refusal(_WRONG_PIN) from None
        except (pkcs11.PinLocked, pkcs11.PinExpired):
            raise Refusal(_LOCKED) from None
        except (pkcs11.PKCS11Error, RuntimeError, OSError, ValueError) as error:
            raise refusal(
                "Không dùng được {module} ({why}). Hãy kiểm tra token, và đường dẫn tới thư viện PKCS#11 của nó.",
                "Cannot use {module} ({why}). Check the token, and the path of its PKCS#11 module.",
                module=module,
                why=str(error) or type(error).__name__,
            ) from None
        yield signer
    finally:
        if session is not None:
            with suppress(pkcs11.PKCS11Error):  # it may have been pulled out
                session.close()
