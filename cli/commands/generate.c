#include "cli.h"

static gfe_status run_generate(job *run) {
    return gfe_generate(run->ctx, write_output, &run->out, run->operands, run->operand_count);
}

const command generate_command = {
    .name = "generate",
    .operands = "FAMILY ARGUMENTS",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "A system, a complex or a matrix from a standard family",
    .details = "Systems in N variables, of characteristic P:\n"
               "  cyclic|katsura|eco|noon|reimer N P\n"
               "  chain N P                   x1 = x2 = ... = xN and xN^2 = 2\n"
               "  mq N M P SEED               M random quadrics with a common zero\n"
               "  sphere N P K                the unit sphere with the field equations of F_(P^K)\n"
               "  commuting N P               XY = YX, for N by N matrices of variables\n"
               "Complexes:\n"
               "  chessboard M N              non-attacking rooks\n"
               "  matching N                  the matchings of the complete graph\n"
               "  polygon N                   a circle of N edges\n"
               "  torus N                     the 3-torus, in 6*N^3 tetrahedra\n"
               "Matrices:\n"
               "  dense M N DEPENDENT Q SEED  M random rows over F_Q, some dependent on the rest\n"
               "  boundary K [FILE]           a complex's boundary matrix, one row a K-face\n",
    .example = "generate katsura 10 65521 | gfelim gb - --leading",
    .run = run_generate};
