"""From a joint and its rules to results. Nothing here knows a material."""
