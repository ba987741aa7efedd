"""The service life and temperature, to which oven tests are extrapolated.

A bonding system may have the oven tests while the joint's `ageing` has only the service conditions. `read_ageing`
is then given the system's block, and finds the joint's own through `inputs.fields`.
"""

from cvcheck.plugin import Fields, Inputs, coded, quote, say

_KEYS = ("service_life", "service_temperature")


def gives_only_service(ageing: Fields) -> bool:
    """Whether a joint's `ageing` adds to that of its bonding system, rather than repeating it."""
    return all(key in _KEYS for key in ageing.data)


def read_service(ageing: Fields, inputs: Inputs) -> None:
    """Take both conditions if there are oven tests. Without them, either would be left unchecked, so it is refused."""
    joint, blocks = inputs.fields, [ageing]
    if "ageing" in joint and joint["ageing"] is not ageing.data:
        blocks.insert(0, joint.child("ageing"))
    for key in _KEYS:
        holders = [block for block in blocks if key in block]
        if "accelerated" in ageing:
            inputs.take(_only_holder(key, holders, joint), key)
        elif holders:
            fault = coded("oven.service-without-tests", "{key} needs oven tests, and there are none.", key=quote(key))
            remedy = say("Give the tests under 'accelerated', or remove 'service_life' and 'service_temperature'.")
            raise holders[0].error(key, fault, remedy)


def _only_holder(key: str, holders: list[Fields], joint: Fields) -> Fields:
    if not holders:
        fault = coded("oven.service-missing", "The oven tests need {key}.", key=quote(key))
        remedy = say(
            "Under the joint's 'ageing', give both, as in 'service_life: 20 years' and 'service_temperature: 25 °C'."
        )
        raise joint.error("ageing" if "ageing" in joint else None, fault, remedy)
    if len(holders) > 1:
        system = holders[1].source.label
        fault = coded("adhesive.given-twice", "{key} is also given by {file}.", key=quote(key), file=system)
        raise holders[0].error(key, fault, say("Remove one of them."))
    return holders[0]
