import pytest

from cvcheck import api


@pytest.fixture(autouse=True)
def rules_loaded_once(request, monkeypatch):
    """A property test checks hundreds of joints, and loading the built-in rules would be most of its time."""
    if not hasattr(request.function, "hypothesis"):
        return
    workspace = api.Workspace()
    built_in = workspace.rule_set()

    def load_rule_set(references, registry, files, enforced):
        assert not references
        assert not enforced
        return built_in

    monkeypatch.setattr(api, "Registry", lambda plugins: workspace.registry)
    monkeypatch.setattr(api, "load_rule_set", load_rule_set)
