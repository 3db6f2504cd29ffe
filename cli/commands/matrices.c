/* The commands of linear algebra. Each reads one matrix or two. */
#include <inttypes.h>
#include <stdlib.h>

#include "cli.h"

typedef gfe_status operation(job *run, gfe_matrix *const *given);

static void end_shape(job *run, size_t rows, size_t cols) {
    if (run->values[OPTION_JSON])
        print(&run->out, ", \"rows\": %zu, \"cols\": %zu, \"field\": \"%" PRIu64 "\"", rows, cols,
              gfe_field_size(run->field));
    end_result(run);
}

static void end_keys(job *run, const gfe_matrix *matrix) {
    end_shape(run, gfe_matrix_rows(matrix), gfe_matrix_cols(matrix));
}

static gfe_status write_rank(job *run, gfe_matrix *const *given) {
    size_t rank = 0;
    CHECK(gfe_rank_in_place(run->ctx, &rank, given[0]));
    print(&run->out, run->values[OPTION_JSON] ? "{\"rank\": %zu" : "%zu\n", rank);
    end_keys(run, given[0]);
    return GFE_OK;
}

/* Output whose opening waits for the result, so that a failure writes nothing. */
typedef struct opened {
    output *out;
    const char *opening;
} opened;

static bool write_opened(void *user, const char *bytes, size_t size) {
    opened *to = user;
    print(to->out, "%s", to->opening);
    to->opening = "";
    return write_output(to->out, bytes, size);
}

static gfe_status write_det(job *run, gfe_matrix *const *given) {
    opened to = {&run->out, run->values[OPTION_JSON] ? "{\"det\": \"" : ""};
    CHECK(gfe_det_write(run->ctx, write_opened, &to, given[0]));
    print(&run->out, run->values[OPTION_JSON] ? "\"" : "\n");
    end_keys(run, given[0]);
    return GFE_OK;
}

static void print_indices(job *run, const char *name, const size_t *indices, size_t count) {
    const bool json = run->values[OPTION_JSON];
    print(&run->out, json ? ", \"%s_profile\": [" : "%ss:", name);
    for (size_t i = 0; i < count; i++)
        print(&run->out, json && !i ? "%zu" : json ? ", %zu" : " %zu", indices[i] + 1);
    print(&run->out, json ? "]" : "\n");
}

static gfe_status write_profile(job *run, gfe_matrix *const *given) {
    size_t rank = 0;
    const size_t rows = gfe_matrix_rows(given[0]);
    const size_t cols = gfe_matrix_cols(given[0]);
    const size_t nonzeros = gfe_matrix_nonzeros(given[0]);
    const size_t lines = rows < cols ? rows : cols;
    const size_t room = lines < nonzeros ? lines : nonzeros;
    size_t *indices = calloc(2 * room + 1, sizeof *indices);
    if (!indices) {
        fputs("gfelim: out of memory\n", stderr);
        run->reported = true;
        return GFE_ERROR_LIMIT;
    }
    size_t row_rank = 0;
    gfe_status status = gfe_row_profile(run->ctx, &row_rank, indices, given[0]);
    if (status == GFE_OK)
        status = gfe_column_profile(run->ctx, &rank, indices + room, given[0]);
    if (status == GFE_OK) {
        print(&run->out, run->values[OPTION_JSON] ? "{\"rank\": %zu" : "rank: %zu\n", rank);
        print_indices(run, "row", indices, row_rank);
        print_indices(run, "column", indices + room, rank);
        end_keys(run, given[0]);
    }
    free(indices);
    return status;
}

/* Writes and frees the result of a call. */
static gfe_status write_matrix(job *run, gfe_matrix *const *result, gfe_status status) {
    const bool json = run->values[OPTION_JSON];
    CHECK(status);
    if (json)
        print(&run->out, "{\"matrix\": ");
    status = gfe_matrix_write(run->ctx, write_output, &run->out, *result,
                              json ? GFE_FORMAT_JSON : GFE_FORMAT_TEXT);
    if (status == GFE_OK)
        end_keys(run, *result);
    gfe_matrix_free(*result);
    return status;
}

static gfe_status write_rref(job *run, gfe_matrix *const *given) {
    gfe_matrix *result = NULL;
    return write_matrix(run, &result, gfe_rref(run->ctx, &result, given[0]));
}

static gfe_status write_kernel(job *run, gfe_matrix *const *given) {
    gfe_matrix *result = NULL;
    return write_matrix(run, &result, gfe_kernel(run->ctx, &result, given[0]));
}

static gfe_status write_inverse(job *run, gfe_matrix *const *given) {
    gfe_matrix *result = NULL;
    return write_matrix(run, &result, gfe_inverse(run->ctx, &result, given[0]));
}

static gfe_status write_mul(job *run, gfe_matrix *const *given) {
    gfe_matrix *result = NULL;
    return write_matrix(run, &result, gfe_matrix_mul(run->ctx, &result, given[0], given[1]));
}

static gfe_status write_linsolve(job *run, gfe_matrix *const *given) {
    gfe_matrix *result = NULL;
    return write_matrix(run, &result, gfe_linsolve(run->ctx, &result, given[0], given[1]));
}

/* No rank holds the whole matrix. */
static gfe_status write_from_shares(job *run, bool wants_det) {
    const bool json = run->values[OPTION_JSON];
    size_t rank = 0;
    size_t shape[2] = {0, 0};
    uint64_t det = 0;
    CHECK(gfe_cluster_rank(run->ctx, &rank, shape, wants_det ? &det : NULL, run->operands[0],
                           run->field));
    if (wants_det) {
        print(&run->out, "%s", json ? "{\"det\": \"" : "");
        CHECK(gfe_element_write(run->ctx, write_output, &run->out, run->field, det));
        print(&run->out, json ? "\"" : "\n");
    } else {
        print(&run->out, json ? "{\"rank\": %zu" : "%zu\n", rank);
    }
    end_shape(run, shape[0], shape[1]);
    return GFE_OK;
}

static gfe_status with_matrices(job *run, operation *operate) {
    if (run->ranks > 1 && run->field && gfe_field_size(run->field) &&
        (operate == write_rank || operate == write_det))
        return write_from_shares(run, operate == write_det);
    gfe_matrix *given[2] = {NULL, NULL};
    gfe_status status =
        run->field ? GFE_OK
                   : refuse(run, "a matrix needs a field, as in --field 65521, or 0 for Q");
    for (size_t i = 0; i < run->operand_count && status == GFE_OK; i++)
        status = gfe_matrix_read(run->ctx, &given[i], run->operands[i], run->field);
    if (status == GFE_OK)
        status = operate(run, given);
    gfe_matrix_free(given[0]);
    gfe_matrix_free(given[1]);
    return status;
}

#define MATRIX_COMMAND(id, count, summary_text, details_text)                                      \
    static gfe_status run_##id(job *run) {                                                         \
        return with_matrices(run, write_##id);                                                     \
    }                                                                                              \
    const command id##_command = {                                                                 \
        .name = #id,                                                                               \
        .operands = (count) == 1 ? "FILE" : "A B",                                                 \
        .least_operands = (count),                                                                 \
        .most_operands = (count),                                                                  \
        .summary = (summary_text),                                                                 \
        .details = details_text                                                                    \
        "A matrix is in SMS or Matrix Market format, or has one row a line. An entry is\n"         \
        "an integer, a fraction, or a polynomial in a, the generator of F_(p^k). Over the\n"       \
        "rationals (--field 0), decimals such as 1.5e-3 are read exactly.\n",                      \
        .example = (count) == 1 ? #id " matrix.sms --field 65521" : #id " a.txt b.txt --field 7",  \
        .options = {OPTION_FIELD, OPTION_JSON},                                                    \
        .run = run_##id}

MATRIX_COMMAND(rank, 1, "The rank of a matrix", "");
MATRIX_COMMAND(profile, 1, "The row and column rank profiles of a matrix",
               "These are the rows and the columns that are independent of those before them,\n"
               "counted from 1.\n");
MATRIX_COMMAND(det, 1, "The determinant of a matrix", "");
MATRIX_COMMAND(rref, 1, "The reduced row echelon form of a matrix", "Zero rows are left out.\n");
MATRIX_COMMAND(kernel, 1, "A basis of the x with A x = 0",
               "The vectors are the rows of a reduced echelon form.\n");
MATRIX_COMMAND(inverse, 1, "The inverse of a matrix", "");
MATRIX_COMMAND(mul, 2, "The product A B", "");
MATRIX_COMMAND(linsolve, 2, "A solution X of A X = B", "Its free variables are zero.\n");
