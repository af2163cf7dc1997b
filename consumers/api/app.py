"""The HTTP application."""

from litestar import Litestar, Response, get

from consumers.backends import Backends


def create_app(backends: Backends, *, serves_api: bool = True) -> Litestar:
    """A process that only writes serves health, readiness and metrics, and nothing else."""

    @get("/v1/ready")
    async def ready() -> Response[dict[str, list[str]]]:
        troubles = await backends.troubles()
        return Response({"troubles": troubles}, status_code=503 if troubles else 200)

    return Litestar([ready], logging_config=None)
