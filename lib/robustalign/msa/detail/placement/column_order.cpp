#include <robustalign/msa/detail/placement/column_order.hpp>

#include <robustalign/msa/detail/input/family.hpp>
#include <robustalign/msa/detail/tuning.hpp>

#include <algorithm>
#include <numeric>

namespace robustalign::detail {

ColumnOrder::ColumnOrder(int width) : at_(first_numbers(width)), places_(at_), residues_(width) {}

void ColumnOrder::fill(std::span<const int> columns) {
  for (const int column : columns) ++residues_[column];
}

void ColumnOrder::add_free_seats(int count, int first, int end, bool from_right, std::vector<Seat>& seats) const {
  if (count == 0) return;
  const int anchor = from_right ? end : first - 1;
  const int of_anchor = anchor >= 0 && anchor < width() ? residues_[at_[anchor]] : 0;
  std::vector<int> chosen;
  for (const bool well_filled : {true, false}) {
    for (int k = 0; k < end - first && std::ssize(chosen) < count; ++k) {
      const int place = from_right ? end - 1 - k : first + k;
      if ((tuning::kWellFilledParts * residues_[at_[place]] >= of_anchor) == well_filled) chosen.push_back(place);
    }
  }
  std::ranges::sort(chosen);
  const int left_over = count - static_cast<int>(chosen.size());
  for (int k = left_over; k > 0 && from_right; --k) seats.push_back({first, k});
  for (const int place : chosen) seats.push_back({place});
  for (int k = 1; k <= left_over && !from_right; ++k) seats.push_back({end, k});
}

std::vector<ColumnOrder::Seat> ColumnOrder::seats_for(const Alignment& anchors, int length) const {
  std::vector<Seat> seats;
  seats.reserve(length);
  int first = 0;
  for (const auto [i, place] : anchors) {
    add_free_seats(i - static_cast<int>(seats.size()), first, place, first == 0, seats);
    seats.push_back({place});
    first = place + 1;
  }
  add_free_seats(length - static_cast<int>(seats.size()), first, width(), false, seats);
  return seats;
}

std::vector<std::vector<int>> ColumnOrder::seat(std::span<const std::vector<Seat>> rows) {
  // wanted[place] new columns go before that place: the most that any row asks for. They are numbered from
  // first_new[place], left to right, after all the old ones.
  std::vector<int> wanted(width() + 1);
  for (const std::vector<Seat>& seats : rows) {
    for (const Seat each : seats) wanted[each.place] = std::max(wanted[each.place], each.beyond);
  }
  std::vector<int> first_new(wanted.size());
  std::exclusive_scan(wanted.begin(), wanted.end(), first_new.begin(), width());
  std::vector<std::vector<int>> columns;
  for (const std::vector<Seat>& seats : rows) {
    columns.emplace_back().reserve(seats.size());
    for (const auto [place, beyond] : seats) {
      // Only a row's start can lie before the first place, and it is counted from the right.
      columns.back().push_back(beyond == 0 ? at_[place]
                                           : first_new[place] + (place == 0 ? wanted[0] - beyond : beyond - 1));
    }
  }
  std::vector<int> at;
  for (int place = 0; place <= width(); ++place) {
    for (int k = 0; k < wanted[place]; ++k) at.push_back(first_new[place] + k);
    if (place < width()) at.push_back(at_[place]);
  }
  at_ = std::move(at);
  places_.resize(at_.size());
  residues_.resize(at_.size());
  for (int place = 0; place < width(); ++place) places_[at_[place]] = place;
  return columns;
}

}  // namespace robustalign::detail
