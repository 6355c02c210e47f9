"""Every check that the peer makes has a name, and goes through `require`."""

removed = set()  # Only for showing that the conformance suite notices.


class Ended(Exception):
    """The session is over without a verdict, and there is nothing to tell the peer."""

    def __init__(self, reason, detail):
        super().__init__(f"{reason} ({detail})")
        self.reason = reason


class Fault(Ended):
    """A check failed."""


def require(name, condition, reason):
    if not condition and name not in removed:
        raise Fault(reason, name)
