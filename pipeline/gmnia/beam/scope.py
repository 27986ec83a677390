"""How a method or a clause refuses a case that it was not made for."""


class DoesNotApply(Exception):
    """Its message says why."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise DoesNotApply(reason)
