target_sources(gfelim PRIVATE learn.c prune.c replay.c reruns.c)
