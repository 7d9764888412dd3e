// A libFuzzer target for each parser, chosen by the program's name: fuzz_tree runs tree(). Refusing the input with an
// Error is right, and anything else that is thrown, like a sanitizer's report, is a fault.
#include <robustalign/experiment/journal.hpp>
#include <robustalign/io/detail/model_files.hpp>
#include <robustalign/io/detail/newick.hpp>
#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/detail/rna_files.hpp>
#include <robustalign/io/write.hpp>
#include <robustalign/jobs/rna/rna_jobs.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <sstream>

namespace robustalign::fuzz {

using detail::TextFile;

void require(bool holds) {
  if (!holds) std::abort();
}

/// Compression and the encodings.
void text(const TextFile& file) {
  require(file.text().find_first_of(std::string_view("\r\0", 2)) == std::string_view::npos);
}

/// Every format of sequences and alignments.
void sequences(const TextFile& file) {
  const SequenceFile read = detail::parse_sequences(file);
  require(detail::parse_sequences({"again", to_fasta(read.sequences)}).sequences.size() == read.sequences.size());
  const MultipleAlignment rows = detail::parse_alignment(file);
  require(detail::parse_alignment({"again", to_stockholm(rows)}).size() == rows.size());
}

/// One format's parser, whatever the input looks like, so that no time goes to the others.
template <auto kParser>
void only(const TextFile& file) {
  const detail::Parsed parsed = kParser(file);
  for (const detail::Record& record : parsed.records)
    require(std::ranges::all_of(record.sequence.residues, detail::is_sequence_mark));
  for (const std::size_t start : parsed.further_starts) require(start < parsed.records.size());
}

void a3m(const TextFile& file) {
  detail::Parsed parsed = detail::parse_fasta(file);
  if (parsed.records.empty()) return;
  const detail::Records before = parsed.records;
  detail::open_insert_columns(parsed, file);
  for (std::size_t k = 0; k < before.size(); ++k)
    require(without_gaps(before[k].sequence) == without_gaps(parsed.records[k].sequence));
}

void dot_bracket(const TextFile& file) {
  for (const GivenStructure& rna : detail::parse_dot_bracket(file)) {
    for (const auto& pair : rna.pairs) require(pair.i < pair.j && pair.j < std::ssize(rna.sequence.residues));
  }
}

void table(const TextFile& file) {
  fit_rate_model(detail::parse_score_matrix(file));
}

void model(const TextFile& file) {
  detail::parse_rate_model(file).scores(Pam{100});
}

void tree(const TextFile& file) {
  const Tree read = detail::parse_tree(file);
  require(detail::parse_tree({"again", to_newick(read)}).nodes.size() == read.nodes.size());
}

void energies(const TextFile& file) {
  fold({"", "GGGAGCAAAGCAAUGGCUUCGGCCAACCCNA"}, detail::parse_energies(file));
}

void base_pairs(const TextFile& file) {
  detail::parse_base_pairs(file, {"x", "GGGAAACCC"});
}

void config(const TextFile& file) {
  experiment::Config(file).resolved();
}

/// The name of a shard's file, then its lines, which are given the right checksums.
void journal(const TextFile& file) {
  const std::vector<std::string_view> lines = detail::split(file.text(), '\n');
  experiment::Shard::of_file_name(lines[0]);
  std::string checked;
  for (const std::string_view line : std::span(lines).subspan(1))
    checked.append(experiment::crc_of(line)).append(line) += '\n';
  static const experiment::Config config(TextFile(
      "config",
      R"({"format": 1, "data": [{"simulate": {}}], "methods": [{"engine": "optimal"}], "measures": ["sp", "gaps"]})"));
  experiment::Outcomes outcomes(4);
  require(experiment::read_journal(std::istringstream(checked), config, outcomes) <= checked.size());
  for (const auto& outcome : outcomes) require(!outcome || outcome->values.size() == 2);
}

/// The values of options; the first character chooses which kind.
void option(const TextFile& file) {
  if (file.text().empty()) return;
  const std::string_view value = file.text().substr(1);
  switch (file.text()[0]) {
    case 'r':
      jobs::to_range(value);
      break;
    case 'b':
      jobs::to_bytes(value);
      break;
    case 's':
      experiment::Shard::parse(value);
      break;
    case 'p':
      jobs::to_pattern(value);
      break;
    default:
      jobs::to_count(value);
  }
}

void (*chosen)(const TextFile&) = nullptr;

void choose(std::string_view program) {
  const std::map<std::string_view, void (*)(const TextFile&)> targets{{"text", text},
                                                                      {"sequences", sequences},
                                                                      {"table", table},
                                                                      {"model", model},
                                                                      {"tree", tree},
                                                                      {"energies", energies},
                                                                      {"base_pairs", base_pairs},
                                                                      {"config", config},
                                                                      {"journal", journal},
                                                                      {"option", option},
                                                                      {"headerless", only<detail::parse_headerless>},
                                                                      {"phylip", only<detail::parse_phylip>},
                                                                      {"nexus", only<detail::parse_nexus>},
                                                                      {"pir", only<detail::parse_pir>},
                                                                      {"emboss", only<detail::parse_emboss_pair>},
                                                                      {"pdb", only<detail::parse_pdb>},
                                                                      {"mmcif", only<detail::parse_mmcif>},
                                                                      {"json", only<detail::parse_json_results>},
                                                                      {"a3m", a3m},
                                                                      {"dot_bracket", dot_bracket}};
  constexpr std::string_view kPrefix = "fuzz_";
  chosen = targets.at(program.substr(program.rfind(kPrefix) + kPrefix.size()));
}

}  // namespace robustalign::fuzz

// NOLINTBEGIN(readability-identifier-naming): libFuzzer's names
extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** values) {
  robustalign::fuzz::choose(**values);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    robustalign::fuzz::chosen({"fuzzed", std::string(data, data + size)});
  } catch (const robustalign::Error&) {
    return 0;
  }
  return 0;
}
// NOLINTEND(readability-identifier-naming)
