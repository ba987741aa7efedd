"""From text to values: YAML, numbers, units and schemas."""
