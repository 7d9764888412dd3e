#pragma once

#include <robustalign/jobs/pair/verdict.hpp>

namespace robustalign::jobs {

/// The first word of its name, quoted for a message.
std::string quoted_name(const Sequence& sequence);

/// Whether the mode of alignment leaves out all that lies beside this segment.
bool suits_mode(const Segment& segment, const Pair& pair, Mode mode);

/// What one alignment cannot show of the segments, or shows wrongly. There must be a segment.
std::vector<std::string> segment_notes(std::span<const Segment> segments, const Pair& pair, const PairJob& job);

}  // namespace robustalign::jobs
