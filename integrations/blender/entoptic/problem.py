"""What goes wrong in a way that the user can mend."""


class Problem(Exception):
    """Its text names the cause and the remedy."""
