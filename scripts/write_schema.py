"""Writes the schemas in fixtures/ from the models. A test fails while they differ."""

import json
from pathlib import Path

from harness.job.load import description_schema, json_schema

if __name__ == "__main__":
    for name, schema in (("job", json_schema()), ("description", description_schema())):
        path = Path(__file__).resolve().parent.parent / "fixtures" / f"{name}.schema.json"
        path.write_text(json.dumps(schema, indent=1, ensure_ascii=False) + "\n", encoding="utf-8", newline="\n")
