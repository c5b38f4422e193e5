"""Read bycatch.yml, and explain what is wrong with it by line."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, get_args, get_origin

import yaml
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from bycatch import limits
from bycatch.errors import UsageError, suggestion
from bycatch.settings.root import Settings
from bycatch.workspace import Workspace

KeyPath = Sequence[str | int]
Problem = tuple[KeyPath, str]


def read(workspace: Workspace, check: Callable[[Settings], Iterable[Problem]]) -> Settings:
    """The workspace's settings, valid by their types and by `check`, or else the defaults."""
    path = workspace.settings
    if not path.exists():
        for misnamed in ("bycatch.yaml", "bycatch.yml.txt"):
            if path.with_name(misnamed).exists():
                raise UsageError(f"{misnamed} is not read. Rename it to {path.name}.")
        return Settings()
    if path.stat().st_size > limits.SETTINGS_BYTES:
        raise UsageError(f"{path.name} is over the limit of {limits.SETTINGS_BYTES:,} bytes.")

    tree, given = _parse(path.read_bytes())
    try:
        settings = Settings.model_validate(given)
        problems = list(check(settings))
    except ValidationError as error:
        problems = [(details["loc"], _explain(details)) for details in error.errors()[:20]]
    if problems:
        raise UsageError("\n".join(_locate(tree, keys, text) for keys, text in problems))
    return settings


def decode(content: bytes) -> str:
    """The text of a file that someone wrote in an editor."""
    try:
        return content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
    except UnicodeDecodeError:
        return content.decode("cp1252")


def _parse(content: bytes) -> tuple[yaml.Node | None, Any]:
    try:
        text = decode(content)
        tree = yaml.compose(text, Loader=yaml.SafeLoader)
        _check_tree(tree)
        return tree, yaml.safe_load(text)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise UsageError(f"bycatch.yml, line {line}: not valid YAML: {error.problem}.") from None
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        raise UsageError(f"bycatch.yml is not valid YAML: {error}") from None


def _check_tree(tree: yaml.Node | None) -> None:
    """Refuse repeated keys, of which YAML keeps the last, and aliases that expand without end."""
    pending = [tree]
    for _ in range(limits.SETTINGS_VALUES):
        if not pending:
            return
        node = pending.pop()
        if isinstance(node, yaml.SequenceNode):
            pending.extend(node.value)
        elif isinstance(node, yaml.MappingNode):
            seen = set()
            for key, value in node.value:
                if not isinstance(key, yaml.ScalarNode) or key.value in seen:
                    cause = f"'{key.value}' is set twice" if key.id == "scalar" else "not a key"
                    raise UsageError(f"bycatch.yml, line {key.start_mark.line + 1}: {cause}.")
                seen.add(key.value)
                pending.append(value)
    raise UsageError(f"bycatch.yml is over the limit of {limits.SETTINGS_VALUES:,} values.")


def _explain(details: ErrorDetails) -> str:
    keys, given = details["loc"], details["input"]
    if details["type"] == "extra_forbidden":
        known = _keys_under(keys[:-1])
        hint = suggestion(str(keys[-1]), known) or f" The keys here are {', '.join(known)}."
        return "no such setting." + hint
    if details["type"] in ("model_type", "dict_type"):
        return "should be a list of `key: value` lines."
    message = details["msg"].removeprefix("Value error, ").removeprefix("Input ")
    if isinstance(given, dict | list):
        return f"{message}."
    choices = message.split("'")[1::2] if details["type"] == "literal_error" else []
    return f"{message}, not {str(given)[:60]!r}." + suggestion(str(given), choices)


def _keys_under(keys: KeyPath) -> list[str]:
    """The keys that the section at this path accepts."""
    section: Any = Settings
    for key in keys:
        if get_origin(section) in (dict, list):
            section = get_args(section)[-1]
        else:
            section = section.model_fields[key].annotation
        if type(None) in get_args(section):
            section = get_args(section)[0]
    is_model = isinstance(section, type) and issubclass(section, BaseModel)
    return list(section.model_fields) if is_model else []


def _locate(tree: yaml.Node | None, keys: KeyPath, text: str) -> str:
    line, node = 1, tree
    for wanted in keys:
        pairs = node.value if isinstance(node, yaml.MappingNode) else []
        for key, value in pairs:
            if key.value == str(wanted):
                line, node = key.start_mark.line + 1, value
    path = ".".join(key for key in keys if isinstance(key, str)) or "the file"
    return f"bycatch.yml, line {line}: {path}: {text}"
