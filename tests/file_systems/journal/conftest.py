from tests.handing_over import hand_over  # noqa: F401
