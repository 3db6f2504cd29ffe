#include <inttypes.h>

#include "cli.h"

static gfe_status write_rank(job *run, const gfe_matrix *matrix) {
    size_t rank = 0;
    CHECK(gfe_rank(run->ctx, &rank, matrix));
    if (run->values[OPTION_JSON])
        print(&run->out, "{\"rank\": %zu, \"rows\": %zu, \"cols\": %zu, \"field\": \"%" PRIu64 "\"",
              rank, gfe_matrix_rows(matrix), gfe_matrix_cols(matrix), gfe_field_size(run->field));
    else
        print(&run->out, "%zu\n", rank);
    end_result(run);
    return GFE_OK;
}

static gfe_status run_rank(job *run) {
    if (!run->field)
        return refuse(run, "a matrix needs a field, as in --field 65521");
    gfe_matrix *matrix = NULL;
    CHECK(gfe_matrix_read(run->ctx, &matrix, run->operands[0], run->field));
    const gfe_status status = write_rank(run, matrix);
    gfe_matrix_free(matrix);
    return status;
}

const command rank_command = {
    .name = "rank",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "The rank of a matrix over a finite field",
    .details = "FILE is in SMS or Matrix Market format, or has one row a line. An entry is an\n"
               "integer, a fraction, or a polynomial in a, the generator of F_(p^k).\n",
    .example = "rank matrix.sms --field 65521",
    .options = {OPTION_FIELD, OPTION_JSON},
    .run = run_rank};
