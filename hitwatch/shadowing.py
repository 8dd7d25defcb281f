"""Our packages have common names, and a user's own file of such a name is found first."""

import sys
from importlib.util import find_spec
from pathlib import Path

_HOME = Path(__file__).resolve().parent.parent


def check_not_hidden(*names: str) -> None:
    """Raise ImportError if importing one of `names` would give another module than ours."""
    for name in names:
        if name in sys.modules:
            origin = getattr(sys.modules[name], "__file__", None)
        else:
            origin = spec.origin if (spec := find_spec(name)) else None
        ours = (_HOME / name / "__init__.py", _HOME / f"{name}.py")
        if origin and Path(origin).resolve() in ours:
            continue
        found = Path(origin or name)
        raise ImportError(
            f"{found.parent if found.name == '__init__.py' else found} hides hitwatch's own "
            f"package “{name}”. Rename it or start Python in another folder, and restart Python. "
            "The hitwatch command is not affected.",
            name=name,
        )
