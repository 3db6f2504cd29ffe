target_sources(gfelim PRIVATE cpu.c move.c pivots.c product.c ranges.c state.c strassen.c sweep.c)

# Compiles the kernels into `target` as the tier `name`: for vectors of `bytes` bytes, and with the
# instructions that the remaining arguments enable, or without any in plain C.
function(gfelim_cpu_tier target name bytes vnni)
  string(REPLACE "-" "_" tier tier_${name})
  set(unrolled 0)
  if(target STREQUAL "gfelim" AND NOT GFELIM_SANITIZE AND NOT GFELIM_PORTABLE)
    set(unrolled 1)
  endif()
  add_library(${tier} OBJECT ${PROJECT_SOURCE_DIR}/device/cpu/kernels/tier.c)
  target_include_directories(${tier} PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
  target_compile_definitions(${tier} PRIVATE
    GFE_TIER=gfe_${tier} GFE_TIER_NAME="${name}" GFE_VECTOR_BYTES=${bytes} GFE_VNNI=${vnni}
    GFE_NATIVE=$<BOOL:${ARGN}> GFE_UNROLLED=${unrolled})
  # The error bounds hold for the arithmetic as it is written, whatever flags the user adds.
  target_compile_options(${tier} PRIVATE
    ${GFELIM_WARNINGS} -Wno-psabi $<IF:${unrolled},-O2,-O1> -fno-fast-math -ffp-contract=off ${ARGN})
  # The other tiers have no line of their own for a linter to read.
  if(NOT name MATCHES "^(portable|avx2|avx512-vnni)$")
    set_target_properties(${tier} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endif()
  target_sources(${target} PRIVATE $<TARGET_OBJECTS:${tier}>)
endfunction()

gfelim_cpu_tier(gfelim portable 16 0)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND NOT GFELIM_PORTABLE)
  set(avx2 -mavx2 -mfma -mbmi2)
  set(avx512 ${avx2} -mavx512f -mavx512bw -mavx512dq -mavx512vl)
  gfelim_cpu_tier(gfelim avx2 32 0 ${avx2})
  gfelim_cpu_tier(gfelim avx512 64 0 ${avx512})
  gfelim_cpu_tier(gfelim avx512-vnni 64 1 ${avx512} -mavx512vnni -mgfni)
  target_compile_definitions(gfelim PRIVATE GFE_X86_TIERS)
endif()

add_executable(bench_kernels EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/bench/kernels.c)
target_include_directories(bench_kernels PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(bench_kernels PRIVATE _GNU_SOURCE)
target_compile_options(bench_kernels PRIVATE ${GFELIM_WARNINGS})
target_link_libraries(bench_kernels PRIVATE gfelim)
set_target_properties(bench_kernels PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
