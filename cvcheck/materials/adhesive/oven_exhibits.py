"""The tables and figures of oven tests."""

from cvcheck.plugin import Exhibit, JointResult


def oven_exhibits(result: JointResult) -> list[Exhibit]:
    """None for a joint that has no oven tests."""
    return []
