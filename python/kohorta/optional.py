"""Packages that only some methods need."""

import importlib
from typing import Any


def needed(package: str, purpose: str) -> Any:
    try:
        return importlib.import_module(package)
    except ModuleNotFoundError as error:
        if error.name != package:
            raise
        raise ModuleNotFoundError(f"{purpose} needs {package}: pip install {package}", name=package) from None


def is_from(value: object, package: str, name: str) -> bool:
    """Whether it is of a class of that package, which is not imported to find out."""
    return any(kind.__name__ == name and kind.__module__.split(".")[0] == package for kind in type(value).__mro__)
