#include "family_session.hpp"
#include "probalign_flags.hpp"

#include <robustalign/io/detail/output_file.hpp>
#include <robustalign/report/msa_report.hpp>
#include <robustalign/sequence/detail/row_names.hpp>

#include <fmt/format.h>

namespace robustalign::cli {
namespace {

using report::Format;

class MsaCommand final : public Command {
 public:
  Description describe() const override {
    return {"msa",
            "A multiple alignment, with a confidence for each column and residue",
            "FILE [MORE...]",
            "robustalign msa --format stockholm examples/globins.fa",
            {"codons", "structure", "strand", "circular", "add-to", "merge", "split", "mask", "output", "format"}};
  }

  void declare(jobs::Options& options) override {
    job_.declare(options);
    options.push_back(jobs::text("add-to", "FILE",
                                 "Add the sequences to this alignment, whose columns only --split parts", base_path_));
    options.push_back(jobs::flag("merge", "The files hold alignments, whose columns only --split parts", merge_));
    session_.declare_output(options);
    options.push_back(jobs::count("samples",
                                  "In place of the best alignment, write N that are made from sampled pairwise ones",
                                  samples_, {1, 10'000}));
    job_.declare_row_order(options);
    options.push_back(jobs::output("tree-out", "Write the guide tree in Newick format", tree_path_));
    session_.declare(options);
  }

  void translate(std::vector<std::string>& words) const override { translate_probalign_flags(words); }

  Exit run(const std::vector<std::string>& arguments) override {
    check_options();
    const FamilyInput input = read_input(arguments);
    Progress progress(!session_.quiet());
    const MsaOptions options = session_.options_of(input, progress);
    if (samples_) return write_samples(input.sequences(), options, *samples_);
    std::optional<detail::OutputFile> tree_file;
    if (tree_path_) tree_file.emplace(*tree_path_);
    const Exit status = session_.write_family(input, options, [&](const FamilyAlignment& alignment) {
      if (tree_file) tree_file->write(to_newick(jobs::tree_of_rows(spelt_as_rows(alignment.tree, input), alignment)));
    });
    if (tree_file && status == Exit::done) tree_file->commit();
    return status;
  }

 private:
  void check_options() {
    const Format format = session_.format();
    const bool takes_samples = format == Format::fasta || format == Format::clustal || format == Format::stockholm ||
                               format == Format::phylip || format == Format::json;
    if (samples_ && (!takes_samples || base_path_ || merge_ || job_.orders_by_tree() || tree_path_ ||
                     job_.has_query() || session_.changes_output())) {
      throw OptionError(
          "--samples takes unaligned sequences and writes whole alignments in input order, as fasta, clustal, "
          "stockholm, phylip or json");
    }
    if (tree_path_ && (base_path_ || merge_))
      throw OptionError("--tree-out is for unaligned sequences, not for --add-to or --merge");
    session_.check_output();
  }

  FamilyInput read_input(const std::vector<std::string>& paths) const {
    FamilyInput input;
    if (base_path_) job_.read_alignments(detail::TextFile::read(*base_path_), input, session_.notes());
    input.require_one_block("--add-to");
    for (std::size_t k = 0; k < paths.size(); ++k) {
      if (merge_) {
        job_.read_alignments(detail::TextFile::read(paths[k]), input, session_.notes());
      } else {
        job_.read_sequences(detail::TextFile::read(paths[k]), k, paths.size(), input, session_.notes());
      }
    }
    return input;
  }

  Exit write_samples(std::span<const Sequence> all, const MsaOptions& options, std::size_t count) const {
    return session_.stream([&](const report::Sink& sink) {
      std::size_t number = 0;
      jobs::sample_with_notes(all, options, count, session_.notes(), [&](MultipleAlignment rows) {
        ++number;
        for (Sequence& row : rows) row.name += fmt::format(" sample={}", number);
        sink(report::rows_text(session_.format(), rows, options.alphabet.value(), report::settings_of(options)));
      });
    });
  }

  /// With the names that the alignment's format gives the rows. Leaf k is sequence k.
  Tree spelt_as_rows(Tree tree, const FamilyInput& input) const {
    if (session_.format() != Format::phylip && session_.format() != Format::nexus) return tree;
    const std::vector<std::string> names = detail::distinct_names(input.sequences(), detail::kTreePunctuation);
    for (std::size_t k = 0; k < names.size(); ++k) tree.nodes.at(k).name = names[k];
    return tree;
  }

  jobs::FamilyJob job_{jobs::FamilyJob::Task::align};
  FamilySession session_{job_, report::kFamilyFormats};
  std::optional<std::string> base_path_;
  std::optional<std::string> tree_path_;
  std::optional<std::size_t> samples_;
  bool merge_ = false;
};

}  // namespace

std::unique_ptr<Command> msa_command() {
  return std::make_unique<MsaCommand>();
}

}  // namespace robustalign::cli
