"""SARIF 2.1.0, with what GitHub code scanning requires."""

import json
from typing import Any
from urllib.parse import quote

from cvcheck.model.runs import Result
from cvcheck.rendering.formats.findings import Finding, findings
from cvcheck.version import __version__

_LEVELS = {"error": "error", "fail": "error", "warn": "warning", "note": "note"}


def render(result: Result, language: str = "en") -> str:
    found = findings(result, language)
    rules = {
        each.rule: {
            "id": each.rule,
            "shortDescription": {"text": each.title},
            "fullDescription": {"text": f"{each.title}. {each.help}"},
            "help": {"text": each.help},
        }
        for each in found
    }
    run = {
        "tool": {"driver": {"name": "cvcheck", "version": __version__, "rules": list(rules.values())}},
        "invocations": [{"executionSuccessful": result.verdict != "error", "exitCode": result.exit_status}],
        "columnKind": "unicodeCodePoints",
        "results": [_result(each) for each in found],
    }
    schema = "https://json.schemastore.org/sarif-2.1.0.json"
    return json.dumps({"$schema": schema, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _result(finding: Finding) -> dict[str, Any]:
    file, line, column, width = finding.location
    region = {"startLine": line, "startColumn": column, "endLine": line, "endColumn": column + max(width, 1)}
    uri = quote(file, errors="surrogateescape")
    return {
        "ruleId": finding.rule,
        "level": _LEVELS[finding.status],
        # In SARIF, [text](target) is a link and {0} is a placeholder.
        "message": {"text": finding.message.replace("](", "] (").replace("{", "{{").replace("}", "}}")},
        "locations": [{"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}],
        # GitHub knows an alert by primaryLocationLineHash alone, and would otherwise make it from the line's text.
        "partialFingerprints": {
            "cvcheck/v1": finding.fingerprint,
            "primaryLocationLineHash": f"{finding.fingerprint}:1",
        },
    }
