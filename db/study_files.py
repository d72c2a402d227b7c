"""Reads a study file, as editors and Windows save it."""

import json
from pathlib import Path
from typing import Any

from core.reasons import InputError


def read_study(path: Path) -> Any:
    try:
        return parse_study(path.read_bytes(), path.name)
    except OSError as error:
        raise InputError("study_unreadable", file=str(path), cause=error.strerror) from None


def parse_study(content: bytes, name: str) -> Any:
    try:
        # JSON tells UTF-8, 16 and 32 apart by itself.
        return json.loads(content, object_pairs_hook=_without_repeats)
    except UnicodeDecodeError:
        raise InputError("study_encoding", file=name) from None
    except json.JSONDecodeError as error:
        raise InputError("study_not_json", file=name, line=str(error.lineno), column=str(error.colno)) from None
    except RecursionError:
        raise InputError("study_too_deep", file=name) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError("study_repeats_key", key=key)
        found[key] = value
    return found
