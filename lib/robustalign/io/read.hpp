#pragma once

#include <robustalign/model/rate_model.hpp>
#include <robustalign/rna/fold.hpp>
#include <robustalign/sequence/alignment.hpp>
#include <robustalign/sequence/chain.hpp>
#include <robustalign/sequence/tree.hpp>

#include <string>
#include <vector>

// A path may be a pipe, or "-" for standard input. Compression, encoding and format are found from
// the content. A fault is an InputError with the file, the line and the cause.
namespace robustalign {

struct SequenceFile {
  /// At least one, and none empty.
  std::vector<Sequence> sequences;
  /// What was changed on the way in, such as gaps removed, for the user to see.
  std::vector<std::string> notes;
};

/// FASTA, text with no headers, a table, FASTQ, GenBank, EMBL, UniProt, dot-bracket, the chains of PDB or
/// mmCIF, or any format of read_alignment().
SequenceFile read_sequences(const std::string& path);

struct ChainFile {
  /// At least one, and none empty.
  std::vector<Chain> chains;
  std::vector<std::string> notes;
};

/// As read_sequences(). The chains of PDB and mmCIF have their authors' numbers, and those of proteins a trace. In a
/// predicted structure, that trace leaves out the residues whose pLDDT is under 70.
ChainFile read_chains(const std::string& path);

/// One alignment: FASTA, A2M, A3M, PIR, Clustal, Stockholm, MSF, PHYLIP, NEXUS, EMBOSS's pair, our JSON or
/// BAliBASE's XML. Where the XML marks core columns, their letters are put in upper case and all others in lower.
MultipleAlignment read_alignment(const std::string& path);

/// One tree in Newick format.
Tree read_tree(const std::string& path);

/// A ViennaRNA parameter file, such as rna_turner2004.par.
EnergyModel read_energies(const std::string& path);

/// A table in NCBI's layout.
ScoreMatrix read_score_matrix(const std::string& path);

/// A model in PAML's layout: the lower triangle of exchangeabilities, then the frequencies.
RateModel read_rate_model(const std::string& path);

}  // namespace robustalign
