import pytest

from config.cli import main


@pytest.fixture
def run(capsysbinary):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        printed = capsysbinary.readouterr()
        return status, printed.out.decode(), printed.err.decode()

    return run
