"""Sourced, validated facts from the technical assessments of cross laminated timber.

`__init__.pyi` lists the public API. Everything in the subpackages may change.
"""

import lazy_loader

__version__ = "0.2.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
