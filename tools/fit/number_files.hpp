#pragma once

namespace robustalign::tools {

/// From now on the library takes each file of numbers from the first of the added folders that has it. So a part of the
/// fit sees what the parts before it made, with no build between them.
extern "C" void add_number_folder(const char* folder);

}  // namespace robustalign::tools
