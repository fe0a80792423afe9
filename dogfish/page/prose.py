"""Computed values for a page's prose: `quote` them in a cell, and write {eval}`say.name` below."""

from IPython.display import display

from dogfish.io.published import Printed
from dogfish.studies.ledger import Ledger

# An output of this type is shown nowhere, but nbval compares it and a `glue:text` role finds it.
_HIDDEN = "application/papermill.record/"


class _Words(str):
    def __repr__(self) -> str:
        return str(self)


class _Quoted:
    """The values quoted so far, by name, as text."""

    def __getattr__(self, name: str) -> str:
        raise AttributeError(f"Nothing is quoted as {name!r} yet. Run the cells above, in order.")


say = _Quoted()


def quote(digits: int = 0, /, **values: float | str) -> None:
    """Offer values to the prose as `say.name`, numbers to `digits` decimals."""
    for name, value in values.items():
        text = str(value) if isinstance(value, str) else f"{value:z,.{digits}f}".replace("-", "−")
        setattr(say, name, _Words(text))
        about = {"scrapbook": {"name": name, "mime_prefix": _HIDDEN}}
        display({f"{_HIDDEN}text/plain": repr(text)}, raw=True, metadata=about)


def quote_claims(ledger: Ledger, /, **identifiers: str) -> None:
    """Offer each claim's two sides as `name` and `name_printed`, both to the printed digits."""
    for name, identifier in identifiers.items():
        claim = ledger[identifier]
        digits = claim.printed.decimals if isinstance(claim.printed, Printed) else 3
        ours = "(not computed)" if claim.value is None else claim.value
        quote(digits, **{name: ours, f"{name}_printed": claim.printed})
