"""What adhesive joints share: their bonding system, with its coupons, and their environment."""

from functools import partial

from cvcheck.plugin import Fields, Holder, JobTable, say, shipped_schema

from .words import fault

BONDING_SYSTEM = Holder(
    key="bonding_system",
    schema=partial(shipped_schema, "bonding-system"),
    inputs={
        "system_name": "name",
        "system_adhesive": "adhesive",
        "system_adherends": "adherends",
        "surface_treatment": "surface_treatment",
    },
    title=say("Bonding system"),
    table=JobTable("bonding_systems", say("Bonding systems")),
    rows=JobTable("coupons", say("Coupons"), partial(shipped_schema, "coupon"), by="system"),
)
ENVIRONMENT = Holder(
    key="environment",
    schema=partial(shipped_schema, "environment"),
    inputs={
        "environment_name": "name",
        "min_temperature": "min_temperature",
        "max_temperature": "max_temperature",
        "environment_ageing_temperature": "ageing_temperature",
        "environment_service_life": "service_life",
        "environment_exposure": "exposure",
        "vertical_acceleration": "vertical_acceleration",
        "horizontal_acceleration": "horizontal_acceleration",
    },
    title=say("Environment"),
    table=JobTable("environments", say("Environments")),
    is_file=False,
    lends=("exposure",),
)


def check_environment(environment: Fields) -> None:
    coldest, hottest = environment["min_temperature"], environment["max_temperature"]
    if coldest > hottest:
        raise environment.error("min_temperature", fault("environment.range-swapped"))
    if not coldest <= environment.get("ageing_temperature", hottest) <= hottest:
        raise environment.error("ageing_temperature", fault("environment.ageing-outside-range"))
