"""Every method, as the fields of `Methodology` list them."""

from dataclasses import fields

from diagnostics.methods.contract import Method
from diagnostics.methods.methodology import Methodology

# In the order of computing, and of the columns of `lakmus rate`.
METHODS: list[Method] = [f.metadata["method"] for f in fields(Methodology) if f.metadata]
HEADLINES_FIRST = sorted(METHODS, key=lambda method: not method.is_headline)
