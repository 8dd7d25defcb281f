"""What a checkout offers to programs, as sorted lines of text.

To record a release, run this file in a checkout of it:

    PYTHONPATH=. python path/to/surface.py > tests/release/COMMIT.txt
"""

import ast
import inspect
import pkgutil
import re
import tempfile
from pathlib import Path

import click
from click.testing import CliRunner

import app
from cli.main import hitwatch
from data_cache.settings import Settings

PACKAGES = ("analysis", "api", "callbacks", "cli", "data_cache", "hitwatch", "layouts", "models")
TABLES = ("regions", "cases", "indicators", "rt", "status", "crossings", "forecast")


def defined_names():
    """`module:name` for each public function, class, method and property in the source."""
    root = Path(app.__file__).parent
    files = [root / "app.py", *(f for name in PACKAGES for f in (root / name).rglob("*.py"))]
    for file in files:
        module = ".".join(file.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
        for node in _public(ast.parse(file.read_text(encoding="utf-8"))):
            yield f"{module}:{node.name}"
            if isinstance(node, ast.ClassDef):
                yield from (f"{module}:{node.name}.{member.name}" for member in _public(node))


def _public(node):
    kinds = ast.FunctionDef | ast.ClassDef
    return [each for each in node.body if isinstance(each, kinds) and each.name[0] != "_"]


def signature_of(name):
    """Argument names in order: `x` is required, `x=` optional, and those after `*` by keyword."""
    thing = pkgutil.resolve_name(name)
    if not (inspect.isfunction(inspect.unwrap(thing)) or inspect.isclass(thing)):
        return []
    try:
        listed = inspect.signature(thing).parameters.values()
    except ValueError:
        return []
    marked = [(each.name + "=" * (each.default is not each.empty), each.kind) for each in listed]
    by_place = [text for text, kind in marked if kind < inspect.Parameter.VAR_POSITIONAL]
    by_keyword = [text for text, kind in marked if kind is inspect.Parameter.KEYWORD_ONLY]
    return [*by_place, "*", *by_keyword] if by_keyword else by_place


def flags(command=hitwatch, path="hitwatch"):
    for option in command.params:
        yield from (f"{path} {flag}" for flag in option.opts)
    if isinstance(command, click.Group):
        for name, subcommand in command.commands.items():
            yield from flags(subcommand, f"{path} {name}")


def routes():
    with tempfile.TemporaryDirectory() as folder:
        server = app.create_app(Settings(data="sample", cache_dir=Path(folder))).server
    for rule in server.url_map.iter_rules():
        if "/_" in rule.rule:
            continue
        head, choices, tail = re.fullmatch(r"(.*?)(?:<any\((.*)\):\w+>(.*))?", rule.rule).groups("")
        for choice in choices.split(","):
            path = re.sub(r"<[^>]*>", "_", head + choice + tail)
            yield from (f"{verb} {path}" for verb in rule.methods - {"HEAD", "OPTIONS"})


def columns_of(table):
    arguments = [table, "--data", "sample", "--region", "Belgium"]
    return CliRunner().invoke(hitwatch, arguments).stdout.splitlines()[0].split(",")


if __name__ == "__main__":
    lines = [" ".join(["name", name, *signature_of(name)]) for name in defined_names()]
    lines += [f"flag {flag}" for flag in flags()] + [f"route {route}" for route in routes()]
    lines += [" ".join(["table", table, *columns_of(table)]) for table in TABLES]
    print(*sorted(set(lines)), sep="\n")
