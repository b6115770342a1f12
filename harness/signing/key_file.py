"""A key in a PKCS#12 file."""

from pathlib import Path

from pyhanko.sign.signers import Signer, SimpleSigner

from harness.errors import refusal
from harness.signing.password import password_for

_MOST_BYTES = 1 << 20  # a key with its chain takes a few thousand


def load(path: Path) -> Signer:
    try:
        with path.open("rb") as file:
            data = file.read(_MOST_BYTES)
    except OSError as error:
        raise refusal(
            "Không đọc được khóa {path}: {why}. Hãy ghi tệp .p12 hoặc .pfx sau --sign.",
            "Cannot read the key {path}: {why}. Give --sign a .p12 or .pfx file.",
            path=path,
            why=error.strerror,
        ) from None
    return opened(data, path, password_for(path.name))


def opened(data: bytes, path: Path, typed: str) -> Signer:
    """`path` only names the key in messages."""
    password = typed.encode(errors="replace")
    try:
        signer: Signer = SimpleSigner.load_pkcs12_data(data, other_certs=[], passphrase=password or None)
    except ValueError:
        raise refusal(
            "Không mở được {path}: sai mật khẩu, hoặc không phải tệp PKCS#12. Chưa cấp gì; hãy thử lại.",
            "Cannot open {path}: the password is wrong, or it is no PKCS#12 file. Nothing was issued; try again.",
            path=path,
        ) from None
    except (AttributeError, TypeError):  # pyHanko assumes both parts
        raise refusal(
            "{path} thiếu khóa bí mật hoặc chứng thư số. Hãy xuất lại tệp với cả hai.",
            "{path} lacks the private key or its certificate. Export it again with both.",
            path=path,
        ) from None
    return signer
