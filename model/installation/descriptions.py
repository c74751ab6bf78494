"""Cable runs and switches' loads in a few words, for the plan and the inspector."""

from viewfield.model.installation.cabling import MAX_RUN, Cable, Load
from viewfield.model.units import Units
from viewfield.model.wording import counted


def describe_length(run: Cable, units: Units) -> str:
    """A run's length, with the limit if it is past it."""
    limit = units.length(MAX_RUN, 1, trim=True)
    length = units.length(run.length, 1, trim=True)
    if not run.too_long:
        return length
    # Rounding must not make it read as the limit itself.
    return f"{units.length(run.length, 3) if length == limit else length}, over {limit}"


def describe_load(load: Load) -> str:
    """A switch's ports and watts in use, such as "3 of 8 ports, 46.2 of 120 W"."""
    switch, count = load.switch, len(load.runs)
    ports = counted(switch.ports, "port")
    watts = f"{round(load.supplied_watts, 2):,g}"
    return ", ".join(
        (
            f"{count:,} cameras for {ports}" if load.lacks_ports else f"{count:,} of {ports}",
            f"needs {watts} W but has {switch.poe_watts:,g}"
            if load.lacks_power
            else f"{watts} of {switch.poe_watts:,g} W",
        )
    )
