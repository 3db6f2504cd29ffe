/* Finds a family and checks its arguments. */
#include <inttypes.h>

#include "host/generate/families.h"
#include "host/ideal/ideal.h"
#include "host/io/text/scan.h"
#include "host/matrix/matrix.h"

typedef enum argument_kind {
    NUMBER,
    PRIME,         /* also 0, where the coefficients are integers */
    NONZERO_PRIME, /* where they are random */
    FIELD,
    OPTIONAL_PATH
} argument_kind;

typedef struct argument {
    const char *name;
    argument_kind kind;
    uint64_t least, most;
} argument;

typedef struct family {
    const char *name;
    gfe_family *write;
    argument arguments[GFE_MAX_FAMILY_ARGUMENTS];
} family;

// clang-format off
#define VARIABLES {"N", NUMBER, 1, GFE_MAX_VARIABLES}
#define CHARACTERISTIC {"P", PRIME, 0, 0}
#define COUNT(name, least) {name, NUMBER, least, GFE_MAX_DIMENSION}
#define SEED {"SEED", NUMBER, 0, UINT64_MAX - 1}
// clang-format on

static const family families[] = {
    {"cyclic", gfe_write_cyclic, {VARIABLES, CHARACTERISTIC}},
    {"katsura", gfe_write_katsura, {VARIABLES, CHARACTERISTIC}},
    {"eco", gfe_write_eco, {VARIABLES, CHARACTERISTIC}},
    {"noon", gfe_write_noon, {VARIABLES, CHARACTERISTIC}},
    {"reimer", gfe_write_reimer, {VARIABLES, CHARACTERISTIC}},
    {"chain", gfe_write_chain, {VARIABLES, CHARACTERISTIC}},
    {"mq", gfe_write_mq, {VARIABLES, COUNT("M", 1), {"P", NONZERO_PRIME, 0, 0}, SEED}},
    {"sphere", gfe_write_sphere, {VARIABLES, {"P", NONZERO_PRIME, 0, 0}, {"K", NUMBER, 1, 31}}},
    {"commuting", gfe_write_commuting, {{"N", NUMBER, 1, 512}, CHARACTERISTIC}},
    {"chessboard", gfe_write_chessboard, {{"M", NUMBER, 1, 1024}, {"N", NUMBER, 1, 1024}}},
    {"matching", gfe_write_matching, {{"N", NUMBER, 2, 32}}},
    {"polygon", gfe_write_polygon, {COUNT("N", 3)}},
    {"grid", gfe_write_grid, {COUNT("N", 2), SEED}},
    {"torus", gfe_write_torus, {{"N", NUMBER, 3, 1024}}},
    {"dense",
     gfe_write_dense,
     {COUNT("M", 1), COUNT("N", 1), COUNT("DEPENDENT", 0), {"Q", FIELD, 0, 0}, SEED}},
    {"boundary", gfe_write_boundary, {{"K", NUMBER, 1, 1024}, {"[FILE]", OPTIONAL_PATH, 0, 0}}}};

static void append(gfe_context *ctx, const char *word) {
    gfe_set_error(ctx, "%s %s", gfe_context_error(ctx), word);
}

static gfe_status refuse_arguments(gfe_context *ctx, const family *chosen) {
    gfe_set_error(ctx, "the family's arguments are: %s", chosen->name);
    for (size_t i = 0; i < GFE_MAX_FAMILY_ARGUMENTS && chosen->arguments[i].name; i++)
        append(ctx, chosen->arguments[i].name);
    return GFE_ERROR_INPUT;
}

static gfe_status read_argument(gfe_context *ctx, gfe_member *member, uint64_t *number,
                                const argument *wanted, const char *word) {
    if (wanted->kind == OPTIONAL_PATH) {
        member->path = word;
        return GFE_OK;
    }
    if (wanted->kind == NUMBER) {
        if (!*word || *gfe_scan_digits(number, word) || *number < wanted->least ||
            *number > wanted->most)
            return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                            "%s must be a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
                            wanted->name, wanted->least, wanted->most, word);
        return GFE_OK;
    }
    GFE_CHECK(gfe_field_init_text(ctx, &member->field, word, strlen(word)));
    if (wanted->kind != PRIME)
        GFE_CHECK(gfe_require_finite(ctx, &member->field, "this family"));
    if (wanted->kind != FIELD && member->field.degree > 1)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "P must be a prime, not %s", word);
    return GFE_OK;
}

static gfe_status read_arguments(gfe_context *ctx, gfe_member *member, const family *chosen,
                                 const char *const *words, size_t count) {
    size_t i = 0;
    for (; i < GFE_MAX_FAMILY_ARGUMENTS && chosen->arguments[i].name; i++) {
        if (i < count)
            GFE_CHECK(
                read_argument(ctx, member, &member->numbers[i], &chosen->arguments[i], words[i]));
        else if (chosen->arguments[i].kind != OPTIONAL_PATH)
            return refuse_arguments(ctx, chosen);
    }
    return count > i ? refuse_arguments(ctx, chosen) : GFE_OK;
}

gfe_status gfe_generate(gfe_context *ctx, gfe_sink *sink, void *user, const char *const *words,
                        size_t word_count) {
    const family *chosen = NULL;
    for (size_t i = 0; word_count && i < GFE_COUNT(families); i++)
        if (strcmp(words[0], families[i].name) == 0)
            chosen = &families[i];
    if (!chosen) {
        gfe_set_error(ctx, "unknown family '%.60s'; there are", word_count ? words[0] : "");
        for (size_t i = 0; i < GFE_COUNT(families); i++)
            append(ctx, families[i].name);
        return GFE_ERROR_INPUT;
    }
    gfe_member member = {.path = "-"};
    GFE_CHECK(read_arguments(ctx, &member, chosen, words + 1, word_count - 1));
    GFE_CHECK(gfe_writer_open(ctx, &member.out, sink, user));
    const gfe_status status = chosen->write(&member);
    if (status != GFE_OK)
        member.out.status = status;
    return gfe_writer_close(&member.out);
}
