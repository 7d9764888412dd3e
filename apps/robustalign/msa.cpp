#include "probalign_flags.hpp"
#include "session.hpp"

#include <robustalign/io/detail/output_file.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/jobs/msa_job.hpp>
#include <robustalign/report/msa_report.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/core.h>

#include <unordered_set>

namespace robustalign::cli {
namespace {

using report::Format;

class MsaCommand final : public Command {
 public:
  Description describe() const override {
    return {"msa", "A multiple alignment, with a confidence for each column and residue", "FILE [MORE...]",
            "robustalign msa --format stockholm examples/globins.fa"};
  }

  void declare(jobs::Options& options) override {
    job_.declare(options);
    options.push_back(
        jobs::text("add-to", "FILE", "Add the sequences to this alignment, whose columns stay intact", base_path_));
    options.push_back(jobs::flag("merge", "The files hold alignments, whose columns stay intact", merge_));
    options.push_back(jobs::number("min-confidence", "P",
                                   "Keep only the columns that are this sure, as for building a tree",
                                   least_confidence_, {0, 1}));
    options.push_back(jobs::count("samples",
                                  "In place of the best alignment, write N that are made from sampled pairwise ones",
                                  samples_, {1, 10'000}));
    options.push_back(jobs::choice("order", {"input", "tree"}, "Of the rows [input]",
                                   [this](std::size_t k) { tree_order_ = k == 1; }));
    options.push_back(jobs::output("tree-out", "Write the guide tree in Newick format", tree_path_));
    options.push_back(
        jobs::flag("confidence-row", "Add a row of digits: each column's confidence in tenths", confidence_row_));
    session_.declare(options);
  }

  void translate(std::vector<std::string>& words) const override { translate_probalign_flags(words); }

  Exit run(const std::vector<std::string>& arguments) override {
    check_options();
    const std::vector<MultipleAlignment> blocks = read_blocks(arguments);
    std::vector<Sequence> all;
    for (const MultipleAlignment& block : blocks) all.insert(all.end(), block.begin(), block.end());
    note_repeated_names(all);
    MsaOptions options = job_.prepare(all, session_.notes());
    Progress progress(!session_.quiet());
    options.threads = session_.threads();
    options.progress = [&](std::string_view stage, std::size_t done, std::size_t total) {
      progress.update(stage, done, total);
    };
    const auto text_of = [&](const Msa& msa) {
      progress.clear();
      return report::msa_text(session_.format(), msa, options.alphabet.value(), report::settings_of(options));
    };
    if (samples_) {
      return session_.stream([&](const report::Sink& sink) {
        std::size_t number = 0;
        sample_family(all, options, *samples_, [&](MultipleAlignment rows) {
          ++number;
          for (Sequence& row : rows) row.name += fmt::format(" sample={}", number);
          sink(text_of({std::move(rows)}));
        });
      });
    }
    std::optional<detail::OutputFile> tree_file;
    if (tree_path_) tree_file.emplace(*tree_path_);
    const Exit status = session_.write(
        [&] {
          Msa msa = align_blocks(blocks, options);
          if (tree_file) tree_file->write(to_newick(spelt_as_rows(msa.tree, all)));
          return text_of(arranged(std::move(msa), blocks));
        },
        std::string(report::kMsaColumns));
    if (tree_file && status == Exit::done) tree_file->commit();
    return status;
  }

 private:
  void check_options() const {
    const Format format = session_.format();
    const bool holds_many = format == Format::fasta || format == Format::clustal || format == Format::stockholm ||
                            format == Format::phylip || format == Format::json;
    if (samples_ &&
        (!holds_many || base_path_ || merge_ || least_confidence_ || tree_order_ || tree_path_ || confidence_row_)) {
      throw OptionError(
          "--samples takes unaligned sequences and writes whole alignments in input order, as fasta, clustal, "
          "stockholm, phylip or json");
    }
    if (tree_path_ && (base_path_ || merge_))
      throw OptionError("--tree-out is for unaligned sequences, not for --add-to or --merge");
    if (confidence_row_ && format != Format::fasta && format != Format::clustal) {
      throw OptionError(
          "--confidence-row is for fasta and clustal; stockholm, tsv and json have the confidences anyway");
    }
    if (least_confidence_ && format == Format::tsv)
      throw OptionError(
          "TSV gives positions in the whole sequences; filter its column_confidence in place of --min-confidence");
  }

  std::vector<MultipleAlignment> read_blocks(const std::vector<std::string>& paths) const {
    std::vector<MultipleAlignment> blocks;
    if (base_path_) blocks = session_.read_alignments(*base_path_);
    if (blocks.size() > 1)
      throw InputError(
          fmt::format("--add-to takes one alignment, and its file has {}; --merge joins them", blocks.size()));
    for (const std::string& path : paths) {
      if (merge_) {
        std::ranges::move(session_.read_alignments(path), std::back_inserter(blocks));
      } else {
        for (Sequence& sequence : session_.read(path)) blocks.push_back({std::move(sequence)});
      }
    }
    return blocks;
  }

  void note_repeated_names(std::span<const Sequence> all) const {
    std::unordered_set<std::string_view> seen;
    const auto repeated =
        std::ranges::find_if(all, [&](const Sequence& row) { return !seen.insert(detail::identifier(row)).second; });
    if (repeated == all.end()) return;
    session_.notes()(
        fmt::format("the name {} comes more than once, which tree programs refuse; Clustal, Stockholm, "
                    "PHYLIP, NEXUS and the tree number the repeats",
                    detail::quote(detail::identifier(*repeated))));
  }

  /// With the names that the alignment's format gives the rows. Leaf k is sequence k.
  Tree spelt_as_rows(Tree tree, std::span<const Sequence> all) const {
    if (session_.format() != Format::phylip && session_.format() != Format::nexus) return tree;
    const std::vector<std::string> names = detail::distinct_names(all, detail::kTreePunctuation);
    for (std::size_t k = 0; k < names.size(); ++k) tree.nodes.at(k).name = names[k];
    return tree;
  }

  /// With the columns and the order of rows that the user asked for.
  Msa arranged(Msa msa, std::span<const MultipleAlignment> blocks) const {
    if (least_confidence_) {
      const std::size_t columns = msa.column_confidence.size();
      msa = trimmed(std::move(msa), *least_confidence_);
      if (msa.column_confidence.empty())
        throw InputError(
            fmt::format("no column has a confidence of {}; give a lower --min-confidence", *least_confidence_));
      session_.notes()(fmt::format("kept {} of {} columns", msa.column_confidence.size(), columns));
    }
    if (tree_order_) {
      std::vector<std::size_t> first_row{0};
      for (const MultipleAlignment& block : blocks) first_row.push_back(first_row.back() + block.size());
      Msa ordered{{}, {}, {}, msa.column_confidence, msa.stable};
      for (const int leaf : msa.tree.leaves()) {
        for (std::size_t row = first_row[leaf]; row < first_row[leaf + 1]; ++row) {
          ordered.rows.push_back(std::move(msa.rows[row]));
          ordered.residue_confidence.push_back(std::move(msa.residue_confidence[row]));
        }
      }
      msa = std::move(ordered);
    }
    if (confidence_row_) msa.rows.push_back(report::confidence_row(msa));
    return msa;
  }

  jobs::MsaJob job_;
  Session session_{{Format::fasta, Format::clustal, Format::stockholm, Format::msf, Format::phylip, Format::nexus,
                    Format::a2m, Format::a3m, Format::pir, Format::json, Format::tsv, Format::svg, Format::html}};
  std::optional<std::string> base_path_;
  std::optional<std::string> tree_path_;
  std::optional<double> least_confidence_;
  std::optional<std::size_t> samples_;
  bool merge_ = false;
  bool tree_order_ = false;
  bool confidence_row_ = false;
};

}  // namespace

std::unique_ptr<Command> msa_command() {
  return std::make_unique<MsaCommand>();
}

}  // namespace robustalign::cli
