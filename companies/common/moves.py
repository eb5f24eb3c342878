"""Keeps released import paths working, from the one table in `moves.toml`."""

import sys
import tomllib
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

MOVES: dict[str, str] = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


class _Finder(MetaPathFinder):
    """Answers for the modules that the table names, and leaves all others to Python."""

    def __init__(self) -> None:
        self.modules = {old: new for old, new in MOVES.items() if ":" not in old}
        self.names: dict[str, dict[str, str]] = defaultdict(dict)
        for old, new in MOVES.items():
            module, _colon, name = old.partition(":")
            if name:
                self.names[module][name] = new
                self.names[self.modules.get(module, module)][name] = new
        paths = [old.partition(":")[0].split(".") for old in MOVES]
        self.old_paths = {".".join(p[:end]) for p in paths for end in range(2, len(p) + 1)}

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in self.old_paths and name not in self.names:
            return None
        successor = self.modules.get(name, "")
        if successor and not successor.startswith(f"{name}."):
            return ModuleSpec(name, _Alias(successor))
        spec = PathFinder.find_spec(name, path)
        # A folder that holds only stale bytecode is found too, with no origin.
        if spec is None or spec.origin is None:
            spec = ModuleSpec(name, None, is_package=True)
        if successor or name in self.names:
            spec.loader = _WithOldNames(spec.loader, self.names.get(name, {}), successor)
        return spec


class _Alias(Loader):
    """Gives the very module that the new path gives, so that state and patches are shared."""

    def __init__(self, successor: str) -> None:
        self.successor = successor

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self.successor)


class _WithOldNames(Loader):
    """Loads a module as usual, and lets it find the names that have left it."""

    def __init__(self, loader: Loader | None, names: dict[str, str], successor: str) -> None:
        self.loader, self.names, self.successor = loader, names, successor

    def __getattr__(self, name: str) -> Any:
        return getattr(self.loader, name)

    def exec_module(self, module: ModuleType) -> None:
        if self.loader:
            self.loader.exec_module(module)
        vars(module)["__getattr__"] = partial(self._find, module)

    def _find(self, module: ModuleType, name: str) -> Any:
        if name in self.names:
            home, _colon, new_name = self.names[name].partition(":")
            new_name, _slash, key = new_name.partition("/")
            found = getattr(import_module(home), new_name)
            return found[key] if key else found
        if name == "__all__":
            offered = vars(import_module(self.successor) if self.successor else module)
            return [each for each in (*offered, *self.names) if not each.startswith("_")]
        if self.successor and not name.startswith("__") and not _is_submodule(module, name):
            return getattr(import_module(self.successor), name)
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")


def _is_submodule(package: ModuleType, name: str) -> bool:
    return PathFinder.find_spec(name, package.__path__) is not None


def keep_old_paths() -> None:
    """Install the finder, once. Each top-level package calls this as it is imported."""
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())
