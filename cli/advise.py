"""`wearplan advise`."""


def advise() -> None: ...
