"""From rule files to the rules in force for each material class."""
