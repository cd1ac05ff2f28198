from tests.isolation import _no_leaked_thread, user_home  # noqa: F401
