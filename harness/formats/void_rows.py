"""Rows that someone has marked as not to be counted."""

import re
import unicodedata
from functools import lru_cache

# Accents count here: "Huy" is a name, "bộ" is a set, and "loại N" is a type.
_ANYWHERE = re.compile(
    r"(?<!không )(?<!not )\b(hủy|huỷ|huy bo|lo[ạa]i b[ỏo](?! (?!(dòng|lần|số|điểm|kết|này|vì|do)\b)\w)"
    r"|bị loại|bỏ qua|bo qua|gạch bỏ|(đo|ghi|đọc) (sai|nhầm)"
    r"|(bỏ|loại|xóa|xoá) (dòng|lần|số|điểm|kết quả|đi)|kh[ôo]ng (hợp lệ|hop le)"
    r"|void(ed)?|cancell?ed|invalid|discard(ed)?|disregard|excluded?|outlier|do(n't| not) (use|count))\b"
)
_ALONE = re.compile(
    r"(đã |da )?(huy|bỏ|bo|loại|loai|xóa|xoá|xoa|sai|nhầm|lỗi|kh?[ôo]?n?g? (dùng|dung|tính|tinh|lấy|lay"
    r"|sử dụng|su dung)|cancel"
    r"|(ignore|delete|remove|reject|skip|omit|drop)[pt]?e?d?|not (used|valid|counted)|bad|wrong|mistake)"
    r"( (this|it|này|nay|vì|do|because)\b.*| reading| row)?"
)
_OF_PEOPLE = re.compile(r"ng[ưu][ờo]i|\b(ktv|kđv|tên|viên|vien|by|name)\b|operator|technician")
_ASKS_IF_IT_COUNTS = re.compile(r"(valid|used?|included?|keep|hợp lệ|dùng|sử dụng|tính|lấy)\W*")
_YES = {"x", "1", "y", "yes", "true", "có", "co", "✓", "✔"}
_NO = {"0", "n", "no", "false", "không", "khong"}


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text[:300]).casefold().replace("ð", "đ").split())


def _says_void(text: str) -> bool:
    clauses = re.split(r"[,;:.!?()\[\]*/–—-]", text)
    return bool(_ANYWHERE.search(text)) or any(_ALONE.fullmatch(clause.strip()) for clause in clauses)


@lru_cache(maxsize=1024)
def voids_its_row(head: str, cell: str) -> bool:
    """By its own words, or as the answer to a head such as "Exclude" or "Valid"."""
    head, cell = _plain(head), _plain(cell)
    if cell in _YES:
        return _says_void(head) and head not in ("ignore", "loại", "loai", "bo")  # a job's word; a type; a set
    if cell in _NO:
        return bool(_ASKS_IF_IT_COUNTS.fullmatch(head))
    return _says_void(cell) and not (cell == "huy" and _OF_PEOPLE.search(head))
