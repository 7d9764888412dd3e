#include <robustalign/io/detail/json_spelling.hpp>

#include <nlohmann/json.hpp>

namespace robustalign::detail {

std::string json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string json_decimal(double number) {
  return nlohmann::json(number).dump();
}

}  // namespace robustalign::detail
