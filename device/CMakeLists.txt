target_sources(gfelim PRIVATE
  dispatch.c
  plan.c
  reference.c
  workers.c)

add_subdirectory(cluster)
add_subdirectory(engine)
add_subdirectory(sparse)

add_subdirectory(cuda)
add_subdirectory(gpu)
add_subdirectory(select)

add_subdirectory(cpu)
