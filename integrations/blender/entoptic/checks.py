"""Every check, in the order in which the findings are listed."""

from . import lamp_checks, scene_checks

CHECKS = (*lamp_checks.CHECKS, *scene_checks.CHECKS)
