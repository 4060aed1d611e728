"""What a check is, what it looks at, and what it finds."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from bpy.types import ID, Scene

from .cameras import Eye
from .sources import Sources

MOST_NAMES = 3


@dataclass(frozen=True)
class Setup:
    """What is about to be rendered."""

    scene: Scene
    sources: Sources
    eyes: list[Eye]
    samples: int


@dataclass(frozen=True)
class Check:
    """One that `spoils` marks the pictures as not valid until it is settled."""

    key: str
    # The few words for it in a report.
    summary: str
    # It says what is wrong with `{}`, which stands for the names of its subjects.
    cause: str
    remedy: str
    find: Callable[[Setup], list[ID]]
    fix: Callable[[ID, Scene], None] | None = None
    spoils: bool = True


@dataclass(frozen=True)
class Finding:
    check: Check
    subjects: list[ID]
    is_accepted: bool

    def cause(self) -> str:
        names = [f"“{subject.name}”" for subject in self.subjects[:MOST_NAMES]]
        more = len(self.subjects) - len(names)
        return self.check.cause.format(", ".join(names) + (f" and {more} more" if more else ""))

    def subject_keys(self) -> list[str]:
        return [_key(self.check, subject) for subject in self.subjects]


def find(checks: Iterable[Check], setup: Setup, accepted: Collection[str]) -> list[Finding]:
    """`accepted` has the keys of what the user has said is meant so."""
    found = []
    for check in checks:
        subjects = check.find(setup)
        for is_accepted in (False, True):
            if own := [subject for subject in subjects if (_key(check, subject) in accepted) == is_accepted]:
                found.append(Finding(check, own, is_accepted))
    return found


def _key(check: Check, subject: ID) -> str:
    return f"{check.key}:{subject.name_full}"
