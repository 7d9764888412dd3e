#include <robustalign/jobs/options/option.hpp>

#include <robustalign/model/detail/checks.hpp>
#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace robustalign::jobs {
namespace {

OptionError expected(std::string_view what, std::string_view text) {
  return OptionError{fmt::format("expected {}, not {}", what, detail::quote(text))};
}

std::string describe(std::string_view kind, Between allowed) {
  constexpr double kAsGoodAsEndless = 1e17;
  if (allowed.most < kAsGoodAsEndless) return fmt::format("{} from {} to {}", kind, allowed.least, allowed.most);
  return allowed.least > -kAsGoodAsEndless ? fmt::format("{} of at least {}", kind, allowed.least) : std::string(kind);
}

std::optional<Interval> ends_of(std::string_view text) {
  if (const auto single = detail::to_number(detail::trim(text))) return Interval{*single, *single};
  for (const std::string_view mark : {":", "..", "-", "–"}) {
    const std::size_t at = text.find(mark);
    if (at == std::string_view::npos) continue;
    const auto first = detail::to_number(detail::trim(text.substr(0, at)));
    const auto second = detail::to_number(detail::trim(text.substr(at + mark.size())));
    if (first && second) return Interval{std::min(*first, *second), std::max(*first, *second)};
  }
  return std::nullopt;
}

}  // namespace

void Option::set(std::string_view text) const {
  try {
    apply(text);
  } catch (const OptionError& error) {
    throw OptionError(fmt::format("--{}: {}", name, error.what()));
  }
}

std::string no_effect(std::string_view flag, std::string_view when) {
  return fmt::format("{} has no effect {}", flag, when);
}

double to_number(std::string_view text, Between allowed) {
  const std::optional<double> value = detail::to_number(detail::trim(text));
  if (!value) throw expected("a number, with a point for decimals, such as 1.5", text);
  if (*value < allowed.least || *value > allowed.most) throw expected(describe("a number", allowed), text);
  return *value;
}

std::uint64_t to_count(std::string_view text, Between allowed) {
  std::string digits(detail::trim(text));
  std::erase(digits, '_');
  const std::optional<double> value = detail::to_number(digits);
  if (!value || *value != std::floor(*value) || *value < allowed.least || *value > allowed.most) {
    throw expected(describe("a whole number", allowed), text);
  }
  const std::optional<std::int64_t> exact = detail::to_integer(digits);
  return exact ? *exact : static_cast<std::uint64_t>(*value);
}

PamRange to_range(std::string_view text) {
  const std::optional<Interval> ends = ends_of(text);
  if (!ends) throw expected("two distances such as 120:250", text);
  const PamRange range{ends->low, ends->high};
  detail::check(range);
  return range;
}

Interval to_interval(std::string_view text, Between allowed) {
  const std::optional<Interval> ends = ends_of(text);
  if (!ends) throw expected("a number, with a point for decimals, such as 1.5, or two such as 1:2", text);
  if (ends->low < allowed.least || ends->high > allowed.most) throw expected(describe("a number", allowed), text);
  return *ends;
}

std::uint64_t to_bytes(std::string_view text) {
  const std::string lower = detail::to_lower(text);
  const std::size_t unit_at = std::min(lower.find_first_of("kmgtb"), lower.size());
  const std::string unit = lower.substr(unit_at);
  const std::size_t power = unit.empty() ? 0 : std::string_view("bkmgt").find(unit[0]);
  const std::optional<double> value = detail::to_number(detail::trim(lower.substr(0, unit_at)));
  const bool known_unit = unit.size() <= 1 || unit.substr(1) == "b" || unit.substr(1) == "ib";
  if (!value || *value <= 0 || !known_unit) throw expected("a size such as 500M or 4G", text);
  return static_cast<std::uint64_t>(std::min(1e18, std::ldexp(*value, static_cast<int>(10 * power))));
}

std::size_t to_choice(std::string_view text, const std::vector<std::string>& names) {
  const auto found = std::ranges::find(names, detail::to_lower(text));
  if (found == names.end()) throw expected("one of " + detail::join(names, ", "), text);
  return found - names.begin();
}

Option files(std::string name, const std::string& help, std::vector<std::string>& paths) {
  return {.name = std::move(name),
          .value = "FILE",
          .help = help + "; it may be repeated",
          .apply = [&paths](std::string_view typed) { paths.emplace_back(typed); },
          .repeats = true};
}

Option flag(std::string name, std::string help, bool& target) {
  return {std::move(name), "", std::move(help), [&target](std::string_view text) {
            target = to_choice(text, {"false", "true"}) == 1;
          }};
}

Option choice(std::string name, const std::vector<std::string>& names, std::string help,
              std::function<void(std::size_t)> chosen) {
  return {std::move(name), detail::join(names, "|"), std::move(help),
          [names, chosen = std::move(chosen)](std::string_view text) { chosen(to_choice(text, names)); }};
}

void declare_limits(Options& options, Limits& limits) {
  options.push_back(
      {"max-memory", "SIZE",
       fmt::format("Memory for one job, such as 8G [{}]", detail::format_bytes(static_cast<double>(limits.memory))),
       [&limits](std::string_view text) { limits.memory = to_bytes(text); }});
  options.push_back(
      count("max-work",
            fmt::format("Work for one job, in steps of a few nanoseconds [{:g}]", static_cast<double>(limits.work)),
            limits.work));
  options.push_back({"no-limits", "", "Lift both limits", [&limits](std::string_view text) {
                       if (to_choice(text, {"false", "true"}) == 1) limits = Limits::none();
                     }});
}

Option seed(std::uint64_t& target) {
  return {"seed", "N", fmt::format("The same seed gives the same output [{}]", target),
          [&target](std::string_view text) {
            const auto result = std::from_chars(text.data(), text.data() + text.size(), target);
            if (result.ec != std::errc{} || result.ptr != text.data() + text.size())
              throw expected("a whole number such as 42", text);
          }};
}

Option threads(int& target) {
  return count("threads", "The output is the same for any number [all cores that the job may use]", target,
               {0, 100'000});
}

std::string with_remedy(const LimitError& error) {
  return error.can_be_lifted() ? fmt::format("{}; --no-limits lifts it", error.what()) : error.what();
}

}  // namespace robustalign::jobs
