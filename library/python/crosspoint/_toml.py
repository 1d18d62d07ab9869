"""Python's values as the text of a scenario, so that the command line's reader checks them."""
from __future__ import annotations

import json
import numbers
import os
import re
from typing import Any, Iterator, Mapping


def flattened(keys: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each value under its dotted key, whether the sections are nested dicts or not."""
    for part, value in keys.items():
        key = f"{prefix}{part}"
        # Deeper down a dict is a value, such as {"exponential": 2}.
        is_section = "." not in key.removeprefix("sweep.") or key.endswith("machine.parameters")
        if is_section and isinstance(value, Mapping):
            yield from flattened(value, key + ".")
        else:
            yield key, value


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _name(part: object) -> str:
    return str(part) if re.fullmatch(r"[A-Za-z0-9_-]+", str(part)) else _quoted(str(part))


def spelled(key: str, value: Any) -> str:
    """The value in TOML. `key` names it in an error."""
    if hasattr(value, "tolist"):  # NumPy's and pandas' arrays and numbers.
        value = value.tolist()
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, (str, os.PathLike)):
        return _quoted(os.fsdecode(value))
    if isinstance(value, Mapping):
        pairs = (f"{_name(name)} = {spelled(key, each)}" for name, each in value.items())
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, (list, tuple, range)):
        return "[" + ", ".join(spelled(key, each) for each in value) + "]"
    raise ValueError(f"{key} cannot be {value!r}; it takes numbers, text, lists and dicts")


def _lines(keys: Mapping[str, Any]) -> list[str]:
    return [f"{'.'.join(map(_name, key.split('.')))} = {spelled(key, value)}"
            for key, value in flattened(keys) if value is not None]


def scenario_text(keys: Mapping[str, Any]) -> str:
    cases = keys.get("case", [])
    if not isinstance(cases, (list, tuple)) or not all(isinstance(c, Mapping) for c in cases):
        raise ValueError("case takes a list of dicts, each with a name and its keys")
    lines = _lines({key: value for key, value in keys.items() if key != "case"})
    for case in cases:
        lines += ["", "[[case]]", *_lines(case)]
    return "".join(line + "\n" for line in lines)


def override_text(key: str, value: Any) -> str:
    """What would follow the = of --set, where text is TOML or a bare word."""
    if value is None:
        return ""
    return value if isinstance(value, str) and value and key != "title" else spelled(key, value)
