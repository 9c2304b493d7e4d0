"""Prints the man page, made from the program's own help so that the two cannot differ."""
import os
import re
import subprocess
import sys

HEAD = r""".TH THRONG 1 "" "{version}"
.SH NAME
throng, throng-editor \- simulate a crowd and export a skeletal animation for each agent
.SH SYNOPSIS
.B throng
.I COMMAND
.RI [ OPTION ...]
.br
.B throng-editor
.RI [ SCENE ]
.SH DESCRIPTION
A scene is a JSON file ending in .throng that lays out a set and the groups that move on it.
.B throng-editor
draws and plays scenes;
.B throng
does the same work without a display."""

FOOT = r""".SH EXIT STATUS
0 when done, 1 for bad input or a failure, 2 for bad usage.
.SH FILES
.TP
.I ~/.cache/throng
Built kernels and kept tracks. It can be deleted at any time.
.TP
.I PREFIX/share/throng
Examples, the JSON Schema of a scene, and the Blender add-on.
.TP
.I PREFIX/share/doc/throng
The manual."""

Option = tuple[str, str]


def ask(program: str, *words: str) -> str:
    return subprocess.run([program, *words], check=True, text=True, capture_output=True,
                          env={**os.environ, "LC_ALL": "C.UTF-8", "LANGUAGE": ""}).stdout


def roff(text: str) -> str:
    return r"\&" + text.replace("\\", r"\e").replace("-", r"\-")


def options_of(program: str, command: str) -> list[Option]:
    return re.findall(r"^  (-.*?)  +(.*)$", ask(program, command, "--help"), re.M)


def print_options(options: list[Option]) -> None:
    for name, meaning in options:
        print(f".TP\n\\fB{roff(name)}\\fR\n{roff(meaning)}")


def main() -> None:
    program = os.path.abspath(sys.argv[1])
    commands = re.findall(r"^  throng (\w+) ?(.*)\n +(.*)$", ask(program, "--help"), re.M)
    options = {name: options_of(program, name) for name, _, _ in commands}
    common = [option for option in options[commands[0][0]]
              if all(option in others for others in options.values())]
    print(HEAD.format(version=ask(program, "--version").strip()))
    print(".SH COMMANDS")
    for name, operands, purpose in commands:
        print(f'.SS "throng {name} {roff(operands)}"\n{roff(purpose)}')
        print_options([option for option in options[name] if option not in common])
    print(".SH OPTIONS OF EVERY COMMAND")
    print_options(common)
    print(FOOT)


if __name__ == "__main__":
    main()
