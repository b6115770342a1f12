"""An unlocked key, which signs PDFs."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path

from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.fields import SigSeedSubFilter
from pyhanko.sign.signers import PdfSignatureMetadata, Signer, sign_pdf

from harness.errors import Refusal, refusal
from harness.signing import key_file
from harness.signing.extra import TOKEN
from harness.signing.signature import Signature, signature_of
from harness.words import Words


def _not_signed(why: object) -> Refusal:
    return refusal(
        "Không ký được ({why}). Chưa cấp gì; hãy kiểm tra khóa hoặc token, rồi thử lại.",
        "Signing failed ({why}). Nothing was issued; check the key or the token, and try again.",
        why=why,
    )


class Key:
    """An unlocked signing key."""

    def __init__(self, signer: Signer) -> None:
        self._signer = signer

    def sign(self, pdf: bytes) -> tuple[bytes, Signature]:
        about, output = PdfSignatureMetadata(field_name="Approver", subfilter=SigSeedSubFilter.PADES), BytesIO()
        try:
            sign_pdf(IncrementalPdfFileWriter(BytesIO(pdf)), about, self._signer, output=output)
        except Exception as error:  # each token's module fails in its own way
            raise _not_signed(str(error) or type(error).__name__) from None
        signed = output.getvalue()
        if not isinstance(signature := signature_of(signed), Signature):
            raise _not_signed(Words("khóa không khớp với chứng thư số", "the key does not match its certificate"))
        return signed, signature


@contextmanager
def unlocked(name: str) -> Iterator[Key]:
    """Asks for the password. `name` is a PKCS#12 file, or a token."""
    if name.startswith(TOKEN):
        from harness.signing import key_token  # a key file needs no python-pkcs11

        with key_token.opened(name.removeprefix(TOKEN)) as signer:
            yield Key(signer)
    else:
        yield Key(key_file.load(Path(name)))
