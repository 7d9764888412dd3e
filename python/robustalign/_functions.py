"""The methods and measures of an experiment that are Python functions."""

import json
import math
import time
from collections.abc import Callable, Mapping
from typing import Any

from ._inputs import Record, records_of_frame


def _value(text: str, listed: object) -> object:
    """A swept value as the config listed it, from the text that the runner has."""
    try:
        parsed = json.loads(text)
    except ValueError:
        parsed = text
    candidates = listed if isinstance(listed, list | tuple) else ()
    return next((each for each in candidates if each == (text if isinstance(each, str) else parsed)), parsed)


def _rows_of(result: Any, sequences: list[Record]) -> list[str]:
    """In the order of the sequences. Rows that have just their names may come in any order."""
    result = records_of_frame(result) if hasattr(result, "iloc") else result
    items = list(result.items() if isinstance(result, Mapping) else result)
    rows = [str(item[1] if isinstance(item, tuple) else getattr(item, "seq", item)) for item in items]
    named = {item[0]: row for item, row in zip(items, rows) if isinstance(item, tuple)}
    if len(named) == len(sequences) and all(name in named for name, _ in sequences):
        return [named[name] for name, _ in sequences]
    return rows


class Functions:
    """Takes the functions out of a config, and answers the runner's calls for them."""

    def __init__(self, config: Mapping[str, object]) -> None:
        self.config = dict(config)
        self.known: dict[tuple[str, str], Callable[..., Any]] = {}
        self._sweeps: dict[str, Any] = {}
        for kind in ("method", "measure"):
            if isinstance(entries := config.get(f"{kind}s"), list | tuple):
                self.config[f"{kind}s"] = [self._without_function(kind, entry) for entry in entries]

    def _without_function(self, kind: str, entry: Any) -> object:
        entry = {"function": entry} if callable(entry) else entry
        if not isinstance(entry, Mapping) or not callable(function := entry.get("function")):
            return entry
        own_name = getattr(function, "__name__", type(function).__name__)
        plain = {"name": own_name, **entry, "function": own_name}
        self.known[kind, plain["name"]] = function
        if kind == "method":
            self._sweeps[plain["name"]] = plain.get("sweep", {})
        return plain

    def __call__(self, text: str) -> str:
        request = json.loads(text)
        started = time.thread_time()
        try:
            reply = self._method(request) if "method" in request else self._measure(request)
        except Exception as wrong:  # it is the row's failure; Ctrl-C still stops the run
            remark = " ".join(str(wrong).split())[:200].encode(errors="replace").decode()
            reply = {"error": type(wrong).__name__, "remark": remark}
        return json.dumps({**reply, "seconds": time.thread_time() - started})

    def _method(self, request: dict[str, Any]) -> dict[str, object]:
        sequences = [Record(*record) for record in request["sequences"]]
        sweep = self._sweeps[request["method"]]
        options = {name: _value(text, sweep.get(name)) for name, text in request["options"].items()}
        result = self.known["method", request["method"]](list(sequences), **options)
        rows = "".join(f">s{k + 1}\n{row}\n" for k, row in enumerate(_rows_of(result, sequences)))
        confidence = [float(each) if 0 <= each <= 1 else -1 for each in getattr(result, "column_confidence", ())]
        return {"rows": rows.encode(errors="replace").decode(), "confidence": confidence}

    def _measure(self, request: dict[str, Any]) -> dict[str, object]:
        rows, reference = ([Record(*record) for record in request[key]] for key in ("rows", "reference"))
        value = self.known["measure", request["measure"]](rows, reference or None)
        return {} if value is None or not math.isfinite(value) else {"value": float(value)}
