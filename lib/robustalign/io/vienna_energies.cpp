// ViennaRNA's parameter file, version 2.0. Only free energies at 37 C are used.
#include <robustalign/io/detail/rna_files.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/rna/detail/energy_tables.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace robustalign {
namespace detail {
namespace {

constexpr std::string_view kNoDefaults = "; RNAfold would fill in its own, but here the file must be whole";

struct WordOnLine {
  std::string_view text;
  std::size_t line;
};

struct Section {
  std::size_t line = 0;
  std::vector<WordOnLine> words;
};

std::map<std::string, Section> read_sections(const TextFile& file) {
  LineReader lines(file);
  if (lines.next_filled().value_or("").find("RNAfold parameter file v2") == std::string_view::npos) {
    throw file.error(std::max<std::size_t>(lines.number(), 1),
                     "an energy file begins with '## RNAfold parameter file v2.0'");
  }
  std::map<std::string, Section> sections;
  Section* current = nullptr;
  bool in_comment = false;
  while (auto line = lines.next_filled()) {
    in_comment &= !line->starts_with("# ") || words(*line).size() != 2;  // dna_mathews2004.par leaves one open
    if (!in_comment && line->starts_with('#')) {
      std::string name(trim(line->substr(1, line->find("/*") - 1)));
      if (name.starts_with("END")) {
        if (name != "END" || lines.next_filled()) throw lines.error("more follows the #END of the energy file");
        return sections;
      }
      if (const std::size_t at = name.find("internal"); at != std::string::npos) name.replace(at, 8, "interior");
      if (name.starts_with('#')) continue;
      if (sections.contains(name)) throw lines.error(fmt::format("a second section {}", quote(name)));
      current = &(sections[name] = {lines.number()});
      continue;
    }
    for (std::size_t mark = 0; mark != std::string_view::npos;) {
      mark = line->find(in_comment ? "*/" : "/*");
      for (const std::string_view word : in_comment ? std::vector<std::string_view>{} : words(line->substr(0, mark))) {
        if (current == nullptr) throw lines.error(fmt::format("{} is in no section", quote(word)));
        current->words.push_back({word, lines.number()});
      }
      if (mark == std::string_view::npos) break;
      line->remove_prefix(mark + 2);
      in_comment = !in_comment;
    }
  }
  throw lines.error("the energy file is cut short: it does not end with #END");
}

class EnergyReader {
 public:
  explicit EnergyReader(const TextFile& file) : file_(file), sections_(read_sections(file)) {}

  /// The file may have room for more: a seventh kind of pair, or enthalpies.
  std::vector<double> numbers(const std::string& name, std::size_t count, std::size_t most = 0) const {
    std::vector<double> values;
    for (const WordOnLine& word : counted(name, count, std::max(count, most))) values.push_back(number(word));
    return values;
  }

  /// By the size of a loop. An 'x' continues the last number, with the logarithm of the size.
  void by_size(const std::string& name, Table<kLongestLoop + 1>& table) const {
    const std::vector<WordOnLine>& list = counted(name, table.size(), table.size());
    for (std::size_t size = 0, last = 0; size < table.size(); ++size) {
      if (list[size].text == "x" && last > 0) {
        table[size] =
            table[last] + std::round(kLongLoop * std::log(static_cast<double>(size) / static_cast<double>(last)));
        continue;
      }
      table[size] = number(list[size]);
      if (to_number(list[size].text)) last = size;
    }
  }

  /// The first index, or with `two_pairs` the first two, runs over seven kinds of pair in the file.
  template <class Nested>
  void by_pair(const std::string& name, Nested& table, bool two_pairs = false) const {
    const std::size_t row = sizeof(table[0]) / sizeof(double);
    const std::size_t stride = two_pairs ? row / kPairTypes * (kPairTypes + 1) : row;
    const std::vector<double> values = numbers(name, (kPairTypes + 1) * stride);
    for (std::size_t type = 0; type < kPairTypes; ++type) {
      for_each_entry(table[type], [next = &values[type * stride]](double& energy) mutable { energy = *next++; });
    }
  }

  /// The file has no entries for N, which get the highest of what it could be.
  void two_by_two(EnergyTables& tables) const {
    const std::vector<double> values = numbers("int22", kPairTypes * kPairTypes * 256);
    for_each_entry(tables.int22, [](double& energy) { energy = std::numeric_limits<double>::lowest(); });
    // k / 256 numbers the two pairs, and k's last four digits in base 4 are the bases. In the table 0 is N and A is 1.
    // Each bit of `unknown` turns one base into N.
    for (std::size_t k = 0; k < values.size(); ++k) {
      auto& of_pairs = tables.int22[k / 256 / kPairTypes][k / 256 % kPairTypes];
      for (unsigned unknown = 0; unknown < 16; ++unknown) {
        const auto base = [&](int place) { return (unknown >> place & 1) != 0 ? 0 : 1 + (k >> 2 * place & 3); };
        double& energy = of_pairs[base(3)][base(2)][base(1)][base(0)];
        energy = std::max(energy, values[k]);
      }
    }
  }

  void special_hairpins(const std::string& name, std::size_t length, EnergyTables& tables) const {
    if (!sections_.contains(name)) return;
    const std::vector<WordOnLine>& list = section(name).words;
    for (std::size_t k = 0; k < list.size(); k += 3) {
      if (k + 2 >= list.size() || list[k].text.size() != length ||
          list[k].text.find_first_not_of("ACGUT") != std::string_view::npos) {
        throw file_.error(list[k].line, fmt::format("each line of {} needs {} bases and two numbers", name, length));
      }
      std::string bases(list[k].text);
      std::ranges::replace(bases, 'T', 'U');
      tables.special_hairpins.emplace(bases, number(list[k + 1]));  // RNAfold takes the first of two
    }
  }

 private:
  const Section& section(const std::string& name) const {
    const auto found = sections_.find(name);
    if (found == sections_.end())
      throw file_.error(fmt::format("the energy file has no section {}{}", name, kNoDefaults));
    return found->second;
  }

  const std::vector<WordOnLine>& counted(const std::string& name, std::size_t least, std::size_t most) const {
    const Section& found = section(name);
    if (found.words.size() < least || found.words.size() > most) {
      throw file_.error(found.line,
                        fmt::format("section {} has {} numbers, and needs {}", name, found.words.size(), least));
    }
    return found.words;
  }

  double number(const WordOnLine& word) const {
    if (word.text == "INF") return std::numeric_limits<double>::infinity();
    if (word.text == "DEF") return -50;  // this and the next are ViennaRNA's meanings
    if (word.text == "NST") return 0;
    if (word.text == "*") throw file_.error(word.line, fmt::format("'*' gives no energy{}", kNoDefaults));
    const std::optional<double> value = to_number(word.text);
    constexpr double kLowest = -6000;  // far below any loop, and still no danger to a double
    if (std::string mended(word.text); !value && std::erase_if(mended, is_letter) == 1 && to_integer(mended)) {
      throw file_.error(word.line, fmt::format("{} is no energy in 0.01 kcal/mol; if it is a misprint, change it to {} "
                                               "in a copy of the file",
                                               quote(word.text), mended));
    }
    if (!value || *value < kLowest)
      throw file_.error(word.line, fmt::format("{} is no energy in 0.01 kcal/mol", quote(word.text)));
    return *value;
  }

  const TextFile& file_;
  std::map<std::string, Section> sections_;
};

}  // namespace

EnergyModel parse_energies(const TextFile& file) {
  const EnergyReader reader(file);
  const auto tables = std::make_unique<EnergyTables>();
  reader.by_pair("stack", tables->stack, true);
  reader.by_pair("mismatch_hairpin", tables->mismatch_hairpin);
  reader.by_pair("mismatch_interior", tables->mismatch_interior);
  reader.by_pair("mismatch_interior_1n", tables->mismatch_interior_1n);
  reader.by_pair("mismatch_interior_23", tables->mismatch_interior_23);
  reader.by_pair("mismatch_multi", tables->mismatch_multi);
  reader.by_pair("mismatch_exterior", tables->mismatch_exterior);
  reader.by_pair("dangle5", tables->dangle5);
  reader.by_pair("dangle3", tables->dangle3);
  reader.by_pair("int11", tables->int11, true);
  reader.by_pair("int21", tables->int21, true);
  reader.two_by_two(*tables);
  reader.by_size("hairpin", tables->hairpin);
  reader.by_size("bulge", tables->bulge);
  reader.by_size("interior", tables->interior);
  const std::vector<double> multi = reader.numbers("ML_params", 6);
  tables->multi_unpaired = multi[0];
  tables->multi_closing = multi[2];
  tables->multi_branch = multi[4];
  const std::vector<double> asymmetry = reader.numbers("NINIO", 3);
  tables->asymmetry = asymmetry[0];
  tables->most_asymmetry = asymmetry[2];
  const std::vector<double> misc = reader.numbers("Misc", 4, 6);
  tables->terminal_au = misc[2];
  if (misc.size() > 4) tables->long_loop = misc[4];
  if (!std::ranges::all_of(std::array{tables->asymmetry, tables->long_loop},
                           [](double slope) { return slope >= 0 && slope < 1e4; })) {
    throw file.error("the slopes in NINIO and Misc must lie between 0 and 10000");
  }
  reader.special_hairpins("Triloops", 5, *tables);
  reader.special_hairpins("Tetraloops", 6, *tables);
  reader.special_hairpins("Hexaloops", 8, *tables);
  return {file.filename(), *tables};
}

}  // namespace detail

EnergyModel read_energies(const std::string& path) {
  return detail::parse_energies(detail::TextFile::read(path));
}

}  // namespace robustalign
