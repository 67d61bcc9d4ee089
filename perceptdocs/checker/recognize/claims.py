"""How a finder says what it takes some elements for. Only `vector/roles.py` turns claims into roles."""

from collections.abc import Callable, Iterable

from perceptdocs.checker.model.drawing import Role
from perceptdocs.checker.model.reason import Reason
from perceptdocs.checker.model.scene import Claim, Element

Claims = dict[Element, Claim]


def claim(elements: Iterable[Element], role: Role, why: str, decided_by: Callable[..., object]) -> Claims:
    return dict.fromkeys(elements, Claim(role, Reason(why, decided_by)))
