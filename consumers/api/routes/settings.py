"""Configuration, rates and the tech debt that rate spikes open."""

from litestar import Response, post

from consumers.api.access import LEADS, allow
from consumers.api.bodies import body_of
from consumers.api.call import Call
from ledger.messages.admin import ApplyConfiguration
from ledger.messages.answers import Applied


@post("/v1/configuration", opt=allow(LEADS, body_of(ApplyConfiguration)), status_code=200)
async def apply_configuration(request: Call) -> Response[Applied]:
    """Apply what changed in a configuration, all or nothing."""
    asked = await request.read_as(ApplyConfiguration)
    request.pick_tenant(asked.configuration.tenant)
    return await request.answer(asked)


ROUTES = [apply_configuration]
