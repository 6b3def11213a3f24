import pytest

from frcore.testing import CHECKS


@pytest.mark.parametrize("check", CHECKS)
def test_the_interface_keeps_the_contract(check, tmp_path):
    check("madgraph", tmp_path)
