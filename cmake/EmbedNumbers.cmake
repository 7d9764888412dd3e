# Writes OUTPUT, the C++ definition of builtin_numbers(), from the files of FOLDER.
# Run with cmake -P. Comments and the letters that label rows and columns are dropped.
file(GLOB files RELATIVE ${FOLDER} ${FOLDER}/*.dat ${FOLDER}/*.mat)
set(cases "")
foreach(name IN LISTS files)
  file(READ ${FOLDER}/${name} text)
  string(REGEX REPLACE "#[^\n]*" "" text "${text}")
  string(REGEX MATCHALL "-?[0-9][0-9.e-]*" numbers "${text}")
  list(JOIN numbers ", " numbers)
  string(APPEND cases "  if (file == \"${name}\") {\n"
         "    static constexpr double kNumbers[] = {${numbers}};\n    return kNumbers;\n  }\n")
endforeach()
file(WRITE ${OUTPUT} "#include <robustalign/model/detail/builtin_data.hpp>\n\n"
     "std::span<const double> robustalign::detail::builtin_numbers(std::string_view file) {\n"
     "${cases}  return {};\n}\n")
