"""Routes that the HTTP application includes."""

from litestar.types import ControllerRouterHandler

ROUTES: list[ControllerRouterHandler] = []
