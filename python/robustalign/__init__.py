"""Sequence alignment that says which parts can be trusted.

    found = robustalign.align(a, b, pam_range=(120, 250))    # found.related, found.count, found.core
    robustalign.posterior(a, b, model="learned")             # .log_z, .pairs
    robustalign.msa(sequences)                               # .rows, .column_confidence

Each function is the command of its name, and its keywords are that command's options with '_' for '-'. Positions count
from 0, except in messages and in format(), which are those of the command.
"""

from . import _native
from ._alignment import Alignment
from ._errors import Error, InputError, LimitError, Note, OptionError
from ._experiment import Experiment, experiment
from ._families import (
    Accuracy,
    Msa,
    MultipleAlignment,
    Simulation,
    assess,
    merge,
    msa,
    read,
    read_alignment,
    sample_msa,
    score,
    simulate,
)
from ._inputs import Chain, Record
from ._matrix import Matrix, matrix
from ._pairs import (
    MaximalSet,
    OptimalSet,
    Posterior,
    Region,
    Samples,
    Segment,
    Superposition,
    align,
    batch,
    optimal,
    posterior,
    sample,
)
from ._rnas import Folding, RnaPosterior, fold, rna

__version__ = _native.version

__all__ = [
    "Accuracy",
    "Alignment",
    "Chain",
    "Error",
    "Experiment",
    "Folding",
    "InputError",
    "LimitError",
    "Matrix",
    "MaximalSet",
    "Msa",
    "MultipleAlignment",
    "Note",
    "OptimalSet",
    "OptionError",
    "Posterior",
    "Record",
    "Region",
    "RnaPosterior",
    "Samples",
    "Segment",
    "Simulation",
    "Superposition",
    "align",
    "assess",
    "batch",
    "experiment",
    "fold",
    "matrix",
    "merge",
    "msa",
    "optimal",
    "posterior",
    "read",
    "read_alignment",
    "rna",
    "sample",
    "sample_msa",
    "score",
    "simulate",
]

# Pickles and tracebacks then name the package, and none of its private modules.
for _name in __all__:
    globals()[_name].__module__ = __name__
