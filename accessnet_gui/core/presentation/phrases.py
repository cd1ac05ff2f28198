"""Numbers in the planner's words, the same in the window, the terminal and reports."""

import math
from collections.abc import Sequence
from datetime import date

_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)


def money(amount: float, currency: str = "", *, signed: bool = False) -> str:
    """Whole units with thousands separators; small amounts keep their cents."""
    decimals = 2 if 0 < abs(amount) < 100 and amount != round(amount) else 0
    return f"{amount:{'+' if signed else ''}z,.{decimals}f} {currency}".rstrip()


def exact(number: float) -> str:
    """Unrounded, or a small change would read as none."""
    return f"{number:,.12g}"


def percent(share: float) -> str:
    return f"{100 * share:z.{2 if abs(share) < 0.01 else 1}f} %"


def percent_at_most(share: float) -> str:
    """A share rounded up, so that "at most" stays true."""
    decimals = 2 if share < 0.01 else 1
    scale = 10**decimals
    return f"{math.ceil(round(100 * share * scale, 6)) / scale:.{decimals}f} %"


def rate(mbps: float) -> str:
    return f"{mbps / 1000:,g} Gbps" if mbps >= 1000 else f"{mbps:,g} Mbps"


def rounded_rate(mbps: float) -> str:
    """For one that is worked out, such as traffic after contention."""
    return rate(float(f"{mbps:.4g}"))


def length(km: float) -> str:
    return f"{km:,.{1 if km < 100 else 0}f} km"


def length_at_least(km: float) -> str:
    """A length rounded up, so that a reach set to it is enough."""
    scale = 10 if km < 100 else 1
    return length(math.ceil(km * scale) / scale)


def duration(seconds: float) -> str:
    return f"{seconds:,.{2 if seconds < 10 else 1}f} s"


def day(when: date) -> str:
    """In English, where `strftime` would follow the system's language."""
    return f"{when.day} {_MONTHS[when.month - 1]} {when.year}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def weight(amount: float) -> str:
    """Whole weights, such as pupils, get no decimals."""
    return f"{amount:,.2f}".rstrip("0").rstrip(".")


def weight_at_most(amount: float) -> str:
    return weight(math.ceil(100 * amount - 1e-6) / 100)


def listed(names: Sequence[str], most: int = 5) -> str:
    """ "A, B and C", or the first few and how many more."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))
