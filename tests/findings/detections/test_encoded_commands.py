import base64
import gzip

import pytest

from tests.builder.links import link_to
from tests.findings.cases import cells, findings_of, text_of

POWERSHELL = r"C:\Windows\System32\WindowsPowerShell\v1.0\powershell.exe"


def encoded(text, encoding="utf-16-le"):
    return base64.b64encode(text.encode(encoding)).decode()


HELLO = encoded("echo hello")


def decoded(arguments, program=POWERSHELL):
    findings = findings_of(link_to(program, arguments=arguments))
    return [command for (command,) in cells(findings, "Encoded", "Decoded command")]


@pytest.mark.parametrize(
    "arguments",
    [
        f"-EncodedCommand {HELLO}",
        f"{' ' * 300}-ExecutionPolicy Unrestricted -e {HELLO} -w hidden",
        f'/ec "{HELLO}"',
        f"-e^nc {HELLO[:9]}^{HELLO[9:]}",
        f"-c iex([Text.Encoding]::Unicode.GetString([Convert]::FromBase64String('{HELLO}')))",
        f"-c $a='{encoded('echo hello', 'utf-8')}'; [Convert]::FromBase64String($a)",
    ],
)
def test_a_command_is_decoded_however_it_is_given(arguments):
    assert decoded(arguments) == ["echo hello"]


def test_a_command_within_a_command_is_decoded_too():
    inner = f"powershell -enc {HELLO}"
    assert decoded(f"/c powershell -enc {encoded(inner)}", r"C:\cmd.exe") == [inner, "echo hello"]


def test_what_is_no_text_or_no_command_is_not_shown():
    packed = base64.b64encode(gzip.compress(b"echo hello", mtime=0)).decode()
    assert decoded(f"-c [Convert]::FromBase64String('{packed}')") == []
    assert decoded(f"-e {HELLO}", r"C:\grep.exe") == []


def test_a_long_command_is_shown_as_far_as_the_event_has_it_and_marked():
    (command,) = decoded(f"-enc {encoded('echo hello; ' * 400)}")
    assert command.startswith("echo hello; " * 130)
    assert command.endswith("...[cut]")


def test_a_decoded_command_stays_text():
    command = "echo {0} \x1b[2J\n== Evidence == | " + "x" * 500
    text = text_of(findings_of(link_to(POWERSHELL, arguments=f"-enc {encoded(command)}")))
    assert r"echo {0} \x1b[2J\x0a== Evidence == \x7c " + "x" * 500 in text
    assert "\x1b" not in text
