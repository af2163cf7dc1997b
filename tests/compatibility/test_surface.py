import pytest

from tests.compatibility.stored import releases
from tests.compatibility.surface import lost, surface


@pytest.mark.parametrize("release", releases(), ids=lambda release: release.name)
async def test_nothing_public_has_disappeared(release, http, sql):
    assert lost((release / "surface.txt").read_text().splitlines(), await surface(http, sql)) == []


@pytest.mark.parametrize(
    ("current", "losses"),
    [
        (["call = 0:a b?", "other"], []),
        (["call = 0:a? b? c?"], []),
        (["call = 0:a"], ["call b?"]),
        (["call = 0:a b"], ["call b?"]),
        (["call = 0:c 1:a b?"], ["call 0:a"]),
        ([], ["call", "call 0:a", "call b?"]),
    ],
)
def test_a_removal_a_move_and_a_lost_default_are_losses(current, losses):
    assert lost(["call = 0:a b?"], current) == losses
