target_sources(gfelim PRIVATE divide.c gcd.c ntt.c polynomial.c product.c)

# Compiles the transforms with the instructions that the remaining arguments enable.
function(gfelim_ntt_tier name)
  add_library(ntt_${name} OBJECT kernels.c)
  target_include_directories(ntt_${name} PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
  target_compile_definitions(ntt_${name} PRIVATE GFE_NTT_TIER=gfe_ntt_${name})
  # The error bounds hold for the arithmetic as it is written, whatever flags the user adds.
  target_compile_options(ntt_${name} PRIVATE ${GFELIM_WARNINGS} -fopenmp-simd -fno-fast-math
    -fno-math-errno -fno-trapping-math -ffp-contract=off ${ARGN})
  if(GFELIM_SANITIZE)
    target_compile_options(ntt_${name} PRIVATE -O1)
  endif()
  if(ARGN)
    set_target_properties(ntt_${name} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endif()
  target_sources(gfelim PRIVATE $<TARGET_OBJECTS:ntt_${name}>)
endfunction()

gfelim_ntt_tier(portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  gfelim_ntt_tier(avx2 -mavx2 -mfma)
  gfelim_ntt_tier(avx512 -mfma -mavx512f -mavx512dq -mavx512vl -mprefer-vector-width=512)
endif()
