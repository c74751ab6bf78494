"""Cable runs, switches' loads and classes of power in a few words, for the plan and the inspector."""

from viewfield.model.installation.cabling import MAX_RUN, Load, Run
from viewfield.model.units import Units
from viewfield.model.wording import counted

# The most watts that each class of Power over Ethernet delivers to a camera.
POE_CLASSES = {"PoE (af)": 12.95, "PoE+ (at)": 25.5, "bt type 3": 51.0, "bt type 4": 71.3}


def describe_length(run: Run, units: Units) -> str:
    """A run's length, with the limit if it is past it."""
    limit = units.length(MAX_RUN, 1, trim=True)
    length = units.length(run.length, 1, trim=True)
    if not run.too_long:
        return length
    # Rounding must not make it read as the limit itself.
    return f"{units.length(run.length, 3) if length == limit else length}, over {limit}"


def describe_load(load: Load) -> str:
    """A switch's ports and watts in use, such as "3 of 8 ports, 38.85 of 120 W"."""
    switch, count = load.switch, len(load.runs)
    ports = counted(switch.ports, "port")
    watts = f"{round(load.watts, 2):,g}"
    return ", ".join(
        (
            f"{count:,} cameras for {ports}" if load.lacks_ports else f"{count:,} of {ports}",
            f"needs {watts} W but has {switch.poe_watts:,g}"
            if load.lacks_power
            else f"{watts} of {switch.poe_watts:,g} W",
        )
    )
