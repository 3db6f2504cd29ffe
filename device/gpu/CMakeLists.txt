target_sources(gfelim PRIVATE
  card.c
  counting.c
  kernels.c
  memory.c
  pivots.c
  planes.c
  product.c
  sweep/resident.c
  sweep/schedule.c
  sweep/sweep.c
  team/relay.c
  team/segments.c
  team/share.c
  team/team.c
  transfer.c)
