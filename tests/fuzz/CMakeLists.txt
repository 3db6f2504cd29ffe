# One program holds all the targets. With GFELIM_FUZZ it is a fuzzer; otherwise it replays the seeds.
option(GFELIM_FUZZ "Build the fuzzer, with Clang" OFF)

find_package(Threads REQUIRED)
add_library(fuzz_cli_main OBJECT ${PROJECT_SOURCE_DIR}/cli/main.c)
target_compile_definitions(fuzz_cli_main PRIVATE main=cli_main)
set_target_properties(fuzz_cli_main PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

add_executable(fuzz checkpoint.c command.c fuzz.c readers.c $<TARGET_OBJECTS:fuzz_cli_main>
                    "$<FILTER:$<TARGET_OBJECTS:gfelim_cli>,EXCLUDE,/main[.]c[.]o>")
foreach(target fuzz fuzz_cli_main)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/cli)
  target_compile_definitions(${target} PRIVATE _GNU_SOURCE)
  target_link_libraries(${target} PRIVATE gfelim Threads::Threads ZLIB::ZLIB)
endforeach()
target_compile_options(fuzz PRIVATE ${GFELIM_WARNINGS})

if(NOT GFELIM_FUZZ)
  target_sources(fuzz PRIVATE replay.c)
  foreach(name arguments checkpoint complex matrix options rows system)
    file(GLOB seeds CONFIGURE_DEPENDS seeds/${name}/*)
    add_test(NAME test_seeds_${name} COMMAND fuzz ${seeds})
    set_tests_properties(test_seeds_${name} PROPERTIES ENVIRONMENT GFELIM_FUZZ_TARGET=${name})
  endforeach()
  return()
endif()

# Only what reads input is optimised and instrumented, which keeps the build short.
set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
set(instrumented -O1 -gline-tables-only -fsanitize=fuzzer-no-link ${sanitizers})
set(readers "host/(io|state|field|ideal|matrix|generate)/|host/rational/(pool|scalars|write)"
            "/state\\.c|f4/basis/(basis|families)|f4/monomial/(layout|ring|table)|select/choice"
            "cli/(arguments|options|sweep/rows)")
list(JOIN readers "|" readers)
foreach(target gfelim gfelim_cli)
  get_target_property(sources ${target} SOURCES)
  get_target_property(folder ${target} SOURCE_DIR)
  list(TRANSFORM sources PREPEND ${folder}/ REGEX "^[a-z]")
  list(FILTER sources INCLUDE REGEX "${readers}")
  set_property(SOURCE ${sources} TARGET_DIRECTORY ${target}
               APPEND PROPERTY COMPILE_OPTIONS ${instrumented})
endforeach()
# A smaller limit on expansion saves seconds on each sample that reaches it.
set_property(SOURCE ${PROJECT_SOURCE_DIR}/host/io/system/terms.c TARGET_DIRECTORY gfelim
             APPEND PROPERTY COMPILE_DEFINITIONS GFE_MAX_EXPANSION=30000)
target_compile_definitions(gfelim PRIVATE GFE_PLAIN_MALLOC)
target_link_options(gfelim INTERFACE ${sanitizers})
target_compile_options(fuzz PRIVATE ${instrumented})
target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
