"""GitLab Code Quality."""

import json

from cvcheck.model.runs import Result
from cvcheck.rendering.formats.findings import findings

_SEVERITY = {"error": "blocker", "fail": "critical", "warn": "minor", "note": "info"}


def render(result: Result, language: str = "en") -> str:
    items = [
        {
            "description": each.message,
            "check_name": each.rule,
            "fingerprint": each.fingerprint,
            "severity": _SEVERITY[each.status],
            "location": {"path": each.location.file, "lines": {"begin": each.location.line}},
        }
        for each in findings(result, language)
    ]
    return json.dumps(items, indent=2) + "\n"
