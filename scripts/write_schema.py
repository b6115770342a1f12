"""Writes fixtures/job.schema.json from the models. A test fails while the two differ."""

import json
from pathlib import Path

from harness.job.load import json_schema

if __name__ == "__main__":
    path = Path(__file__).resolve().parent.parent / "fixtures" / "job.schema.json"
    path.write_text(json.dumps(json_schema(), indent=1, ensure_ascii=False) + "\n", encoding="utf-8", newline="\n")
