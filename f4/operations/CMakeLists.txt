target_sources(gfelim PRIVATE
  bases.c
  divide.c
  grading.c
  meet.c
  member.c
  monomial.c
  operations.c
  project.c
  textbook.c)
