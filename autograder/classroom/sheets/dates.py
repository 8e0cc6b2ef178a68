"""Reads a date and time as people and spreadsheets write them, and never guesses."""

import re
import unicodedata
from datetime import date, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
CLOCK = re.compile(
    r"(?i)(?P<day>.+?)(?:,? at |[T, ]+)(?P<hour>\d{1,2}):(?P<minute>\d\d)"
    r"(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)? ?(?:(?P<half>[ap])\.?m\b\.?)? ?(?P<zone>\S*)"
)
OFFSET = re.compile(r"(?:UTC|GMT)?([+-])(\d\d?):?(\d\d)?")
EXAMPLE = "Write it like 2026-03-31 23:59"


def find_zone(name: str) -> tzinfo:
    if name.upper() in ("Z", "UTC", "GMT"):
        return timezone.utc
    if offset := OFFSET.fullmatch(name):
        shift = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(shift if offset[1] == "+" else -shift)
    try:
        # An abbreviation such as EST or CET is often written where summer time is meant.
        if "/" in name:
            return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        pass
    raise ValueError(
        f"{name!r} is not a known time zone. Write it like Europe/Berlin, UTC or +01:00"
    )


def parse_time(text: str, zone: str, is_deadline: bool = False) -> datetime:
    """`zone` applies if the text names none. A deadline lasts to the end of its minute or day."""
    text = " ".join(unicodedata.normalize("NFKC", text).split())
    clock = CLOCK.fullmatch(text)
    try:
        day = _parse_day(clock["day"] if clock else text)
        hour, minute, second = _time_of_day(clock, is_deadline)
        fraction = (clock["fraction"] if clock else "") or ""
        microsecond = int(fraction[:6].ljust(6, "0"))
        local = datetime(day.year, day.month, day.day, hour, minute, second, microsecond)
    except ValueError as error:
        raise ValueError(f"{text!r} cannot be read as a time ({error}). {EXAMPLE}") from None
    zone = (clock["zone"] if clock else "") or zone
    if not zone:
        raise ValueError(f"{text!r} has no time zone. Give --timezone, such as Europe/Berlin")
    moment = local.replace(tzinfo=find_zone(zone))
    if is_deadline and moment.utcoffset() != moment.replace(fold=1).utcoffset():
        raise ValueError(f"the clocks change at {text!r} in {zone}. Add an offset, such as +01:00")
    return moment


def _time_of_day(clock: re.Match[str] | None, is_deadline: bool) -> tuple[int, int, int]:
    if clock is None:
        if not is_deadline:
            raise ValueError("it has no time of day")
        return 23, 59, 59
    hour = int(clock["hour"])
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"].lower() == "p")
    return hour, int(clock["minute"]), int(clock["second"] or 59 * is_deadline)


def _parse_day(text: str) -> date:
    numbers = re.findall(r"\d+", text)
    words = [word[:3] for word in re.findall(r"[a-z]+", text.lower())]
    months = [MONTHS.index(word) + 1 for word in words if word in MONTHS]
    years = [number for number in numbers if len(number) == 4]
    if len(years) != 1 or len(numbers) + len(months) != 3 or (words and not months):
        raise ValueError("it needs a day, a month and a year of four digits")
    year, rest = int(years[0]), [int(number) for number in numbers if len(number) != 4]
    if months:
        return date(year, months[0], rest[0] if rest else 0)
    first, second = rest
    if numbers[0] == years[0]:
        return date(year, first, second)
    if "." in text or first > 12 or first == second:
        return date(year, second, first)
    if second > 12:
        return date(year, first, second)
    raise ValueError("either number could be the month")
