"""The key's password, or the token's PIN. No message holds it."""

import getpass
import os
import sys

from harness.errors import refusal

VARIABLE = "DLVN355_KEY_PASSWORD"


def password_for(key: str) -> str:
    if VARIABLE in os.environ:
        return os.environ[VARIABLE]
    if sys.stdin and sys.stdin.isatty():  # elsewhere getpass may echo
        try:
            return getpass.getpass(f"Mật khẩu hoặc PIN / Password or PIN ({key}): ")
        except (EOFError, UnicodeError):
            pass
    raise refusal(
        "Chưa có mật khẩu cho {key}. Hãy nhập nó trong cửa sổ lệnh, hoặc đặt biến {name}.",
        "No password was given for {key}. Type it at a terminal, or set {name}.",
        key=key,
        name=VARIABLE,
    )
