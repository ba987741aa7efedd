"""How documents print the fixed words of an A6N01-T5 joint."""

from cvcheck.plugin import Text, say

WORDS: dict[str, Text] = {
    "base": say("base metal"),
    "fsw": say("friction stir weld"),
    "transverse": say("transverse"),
    "longitudinal": say("longitudinal"),
}
