"""`dlvn355 init`: a lab's workspace."""

from pathlib import Path

from harness.errors import cannot_write
from harness.system.console import quoted
from harness.words import words
from harness.workspace import GIT_ATTRIBUTES, workspace_files


def run(folder: Path) -> None:
    files, kept = workspace_files(), []
    try:
        (folder / "reports").mkdir(parents=True, exist_ok=True)
        attributes = folder / ".gitattributes"
        if attributes.is_file() and attributes.read_bytes() != GIT_ATTRIBUTES:
            files["reports/.gitattributes"] = GIT_ATTRIBUTES  # the nearer file wins
        for name, data in files.items():
            (path := folder / name).parent.mkdir(parents=True, exist_ok=True)
            try:
                with path.open("xb") as file:
                    file.write(data)
            except FileExistsError:
                kept.append(name)
                if not path.is_file() or path.read_bytes() != data:
                    print(words("Giữ nguyên tệp của bạn", "Kept your own"), path)
    except OSError as error:
        raise cannot_write(error, error.filename or folder) from None
    counts = {"new": len(files) - len(kept), "kept": len(kept)}
    print(words("Đã tạo {new} tệp, giữ nguyên {kept}", "{new} files made, {kept} kept as they were", **counts))
    print(words("Tiếp theo", "Next"), f"\n  cd {quoted(folder)}\n  pytest cases/")
