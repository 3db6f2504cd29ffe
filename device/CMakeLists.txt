target_sources(gfelim PRIVATE
  dispatch.c
  reference.c)

add_subdirectory(select)

add_subdirectory(cpu)
