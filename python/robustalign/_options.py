"""The keywords of each function, for type checkers. tools/python_options.py writes this file."""

from collections.abc import Sequence
from typing import Literal, TypedDict

from ._inputs import FilePath
from ._tables import MatrixLike, ModelLike, ScoresLike


class AlignOptions(TypedDict, total=False):
    alphabet: Literal["protein", "dna", "rna", "nucleotide"]
    base_frequencies: Sequence[float]
    beta: float
    chain: str | Sequence[str]
    circular: bool
    coordinates: FilePath | Sequence[FilePath]
    criterion: Literal["maximal", "e-admissible", "maximin", "maximax", "minimax-regret"]
    end_gaps: Literal["charged", "free"]
    gap_extend: float | tuple[float, float]
    gap_open: float | tuple[float, float]
    homologs: FilePath | Sequence[FilePath]
    kappa: float | tuple[float, float]
    likeliest: bool
    local: bool
    match: float
    matrix: MatrixLike
    max_memory: int | str
    max_work: float
    mismatch: float
    model: ModelLike
    no_coordinates: bool
    no_limits: bool
    pam: float
    pam_range: tuple[float, float] | str
    probabilities: bool
    residue: int | str
    scores: ScoresLike
    strand: Literal["given", "both"]
    temperature: float
    wide: bool


class AssessOptions(TypedDict, total=False):
    alphabet: Literal["protein", "dna", "rna", "nucleotide"]
    codons: bool
    constraints: FilePath
    coordinates: FilePath | Sequence[FilePath]
    drop_last_stop: bool
    drop_strangers: bool
    drop_untranslated: bool
    energies: FilePath
    genetic_code: int | Literal["auto"]
    homologs: FilePath | Sequence[FilePath]
    mask: float
    max_gaps: float
    max_memory: int | str
    max_work: float
    min_confidence: float
    min_sequence_confidence: float
    no_limits: bool
    residue: int | str
    seed: int
    split: float
    structure: bool
    threads: int


class ExperimentOptions(TypedDict, total=False):
    data: FilePath
    shard: str
    study: Literal["temperature", "pam", "gap-open"]
    threads: int


class FoldOptions(TypedDict, total=False):
    alphabet: Literal["rna", "dna", "nucleotide"]
    constraints: FilePath
    energies: FilePath
    max_memory: int | str
    max_work: float
    min_probability: float
    no_limits: bool


class MatrixOptions(TypedDict, total=False):
    alphabet: Literal["protein", "dna", "rna", "nucleotide"]
    base_frequencies: Sequence[float]
    decimals: int
    kappa: float
    match: float
    matrix: MatrixLike
    mismatch: float
    model: ModelLike
    pam: float
    units: Literal["decibans", "bits", "half-bits", "third-bits", "nats"]


class MsaOptions(TypedDict, total=False):
    alphabet: Literal["protein", "dna", "rna", "nucleotide"]
    base_frequencies: Sequence[float]
    beta: float
    chain: str | Sequence[str]
    circular: bool
    codons: bool
    consistency: int
    constraints: FilePath
    coordinates: FilePath | Sequence[FilePath]
    drop_last_stop: bool
    drop_strangers: bool
    drop_untranslated: bool
    end_gaps: Literal["charged", "free"]
    energies: FilePath
    gap_extend: float
    gap_open: float
    genetic_code: int | Literal["auto"]
    homologs: FilePath | Sequence[FilePath]
    kappa: float
    local: bool
    mask: float
    match: float
    matrix: MatrixLike
    max_gaps: float
    max_memory: int | str
    max_work: float
    min_confidence: float
    min_sequence_confidence: float
    mismatch: float
    model: ModelLike
    no_coordinates: bool
    no_limits: bool
    order: Literal["input", "tree"]
    pam: float
    pam_range: tuple[float, float]
    preset: Literal["standard", "probalign"]
    proteins: FilePath
    refinement: int
    residue: int | str
    seed: int
    split: float
    strand: Literal["given", "both"]
    structure: bool
    temperature: float
    threads: int
    tree: FilePath


class OptimalOptions(TypedDict, total=False):
    alphabet: Literal["protein", "dna", "rna", "nucleotide"]
    base_frequencies: Sequence[float]
    chain: str | Sequence[str]
    circular: bool
    end_gaps: Literal["charged", "free"]
    gap_extend: float
    gap_open: float
    kappa: float
    local: bool
    match: float
    matrix: MatrixLike
    max_memory: int | str
    max_work: float
    mismatch: float
    model: ModelLike
    no_limits: bool
    pam: float
    scores: ScoresLike
    strand: Literal["given", "both"]


class PosteriorOptions(TypedDict, total=False):
    alphabet: Literal["protein", "dna", "rna", "nucleotide"]
    base_frequencies: Sequence[float]
    beta: float
    chain: str | Sequence[str]
    circular: bool
    coordinates: FilePath | Sequence[FilePath]
    end_gaps: Literal["charged", "free"]
    gap_extend: float | tuple[float, float]
    gap_open: float | tuple[float, float]
    homologs: FilePath | Sequence[FilePath]
    kappa: float | tuple[float, float]
    local: bool
    match: float
    matrix: MatrixLike
    max_memory: int | str
    max_work: float
    min_probability: float
    mismatch: float
    model: ModelLike
    no_coordinates: bool
    no_limits: bool
    pam: float
    pam_range: tuple[float, float] | str
    scores: ScoresLike
    strand: Literal["given", "both"]
    temperature: float
    threshold: float
    wide: bool


class RnaOptions(TypedDict, total=False):
    alphabet: Literal["rna", "dna", "nucleotide"]
    band: float
    beta: float
    constraints: FilePath
    cutoff: float
    end_gaps: Literal["charged", "free"]
    energies: FilePath
    gap_extend: float
    gap_open: float
    local: bool
    match: float
    matrix: MatrixLike
    max_memory: int | str
    max_work: float
    min_probability: float
    mismatch: float
    no_limits: bool
    optimal: bool
    pairs_a: FilePath
    pairs_b: FilePath
    preset: Literal["standard", "paper"]
    samples: int
    seed: int
    shapes: bool
    structure_weight: float
    temperature: float
    threshold: float


class SampleOptions(TypedDict, total=False):
    alphabet: Literal["protein", "dna", "rna", "nucleotide"]
    base_frequencies: Sequence[float]
    beta: float
    chain: str | Sequence[str]
    circular: bool
    coordinates: FilePath | Sequence[FilePath]
    end_gaps: Literal["charged", "free"]
    gap_extend: float
    gap_open: float
    homologs: FilePath | Sequence[FilePath]
    kappa: float
    local: bool
    match: float
    matrix: MatrixLike
    max_memory: int | str
    max_work: float
    mismatch: float
    model: ModelLike
    no_coordinates: bool
    no_limits: bool
    pam: float
    pam_range: tuple[float, float] | str
    samples: int
    scores: ScoresLike
    seed: int
    strand: Literal["given", "both"]
    temperature: float


class SampleMsaOptions(TypedDict, total=False):
    alphabet: Literal["protein", "dna", "rna", "nucleotide"]
    base_frequencies: Sequence[float]
    beta: float
    chain: str | Sequence[str]
    circular: bool
    codons: bool
    consistency: int
    constraints: FilePath
    coordinates: FilePath | Sequence[FilePath]
    end_gaps: Literal["charged", "free"]
    energies: FilePath
    gap_extend: float
    gap_open: float
    genetic_code: int | Literal["auto"]
    homologs: FilePath | Sequence[FilePath]
    kappa: float
    local: bool
    match: float
    matrix: MatrixLike
    max_memory: int | str
    max_work: float
    mismatch: float
    model: ModelLike
    no_coordinates: bool
    no_limits: bool
    pam: float
    pam_range: tuple[float, float]
    preset: Literal["standard", "probalign"]
    proteins: FilePath
    refinement: int
    seed: int
    strand: Literal["given", "both"]
    structure: bool
    temperature: float
    threads: int
    tree: FilePath


class SimulateOptions(TypedDict, total=False):
    alignment: FilePath
    alphabet: Literal["protein", "dna", "rna", "nucleotide"]
    base_frequencies: Sequence[float]
    cores: float
    deletion_rate: float
    donors: FilePath
    events: str | Sequence[str]
    extension_length: int
    extensions: float
    indel_length: float
    insertion_rate: float
    kappa: float
    length: int
    max_memory: int | str
    max_work: float
    model: ModelLike
    no_limits: bool
    pam: float
    seed: int
    sequences: int
    tree: FilePath
