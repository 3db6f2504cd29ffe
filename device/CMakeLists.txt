target_sources(gfelim PRIVATE
  dispatch.c
  plan.c
  reference.c)

add_subdirectory(engine)

add_subdirectory(select)

add_subdirectory(cpu)
