"""Editors for links and their tariffs, cards, routers and the project's settings."""
