import pytest
from typer.testing import CliRunner

from jogak.cli import COMMANDS, EVALUATIONS, make_app


@pytest.mark.parametrize("command", [*COMMANDS, *(f"evaluate {name}" for name in EVALUATIONS)])
def test_every_command_has_help_with_an_example(command):
    result = CliRunner().invoke(make_app(), [*command.split(), "--help"])
    assert result.exit_code == 0
    assert f"jogak {command}" in " ".join(result.stdout.partition("Example")[2].split())
