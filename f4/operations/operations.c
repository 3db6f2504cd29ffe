/* The public entries to the operations on ideals. Each is a job over finite fields; over Q, that
 * job's results are lifted. */
#include <string.h>

#include "f4/operations/steps.h"
#include "f4/rational/lift.h"
#include "host/io/intern.h"
#include "host/memory.h"
#include "host/state/checkpoint.h"

typedef struct operation operation;

/* Gives any generators, in nameless variables. */
typedef gfe_status operation_step(gfe_context *ctx, gfe_ideal **result,
                                  const gfe_ideal *const *ideals, const operation *op);

struct operation {
    operation_step *step;
    gfe_operation_options options;
    size_t count;    /* of the ideals */
    gfe_ideal *ring; /* has the variables of the result */
    uint32_t *places;
    gfe_division *divide;
};

static gfe_status run_modular(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *const *ideals,
                              void *user) {
    gfe_status status = GFE_OK;
    const operation *op = user;
    const char *order = op->options.order;
    gfe_ideal *found = NULL;
    gfe_ideal *named = NULL;
    *basis = NULL;
    GFE_TRY(op->step(ctx, &found, ideals, op));
    GFE_TRY(gfe_ideal_new_like(ctx, &named, op->ring));
    named->field = found->field;
    GFE_TRY(gfe_rewrite_some(ctx, named, found, 0, found->size, (gfe_rewriting){0}));
    if (gfe_is_grevlex_basis(found) && (!order || strcmp(order, "grevlex") == 0)) {
        gfe_mark_grevlex_basis(named);
        *basis = named;
        named = NULL;
    } else {
        GFE_TRY(
            gfe_gb(ctx, basis, named, &(gfe_gb_options){sizeof(gfe_gb_options), .order = order}));
    }
done:
    gfe_ideal_free(named);
    gfe_ideal_free(found);
    return status;
}

/* A result over Q that is to be proved is put together from proved bases. */
static gfe_status run_in_any_field(gfe_context *ctx, gfe_ideal **result, gfe_modular_job *job,
                                   void *user, const gfe_ideal *const *ideals, size_t count) {
    GFE_CHECK(gfe_checkpoint_claim_ideals(ctx, ideals, count));
    if (!gfe_is_rational(&ideals[0]->field) || ctx->verify || ctx->exact)
        return job(ctx, result, ideals, user);
    const gfe_lifting lifting = {
        .inputs = ideals, .input_count = count, .job = job, .user = user, .reentrant = true};
    return gfe_lift(ctx, result, &lifting);
}

/* The order is read first, so that a mistake in it costs no time. */
static gfe_status run_operation(gfe_context *ctx, gfe_ideal **basis, operation *op,
                                const gfe_ideal *const *ideals) {
    gfe_order order;
    const gfe_status status =
        gfe_order_parse(ctx, &order, op->options.order, op->ring->variable_count);
    gfe_order_clear(&order);
    GFE_CHECK(status);
    return run_in_any_field(ctx, basis, run_modular, op, ideals, op->count);
}

static gfe_status eliminate_step(gfe_context *ctx, gfe_ideal **result,
                                 const gfe_ideal *const *ideals, const operation *op) {
    const size_t variables = ideals[0]->variable_count;
    gfe_ideal *sorted = NULL;
    GFE_CHECK(
        gfe_rewrite(ctx, &sorted, variables, ideals[0], (gfe_rewriting){.places = op->places}));
    const gfe_status status =
        gfe_project(ctx, result, sorted, (uint32_t)(variables - op->ring->variable_count));
    gfe_ideal_free(sorted);
    return status;
}

/* Sets the marks of the named variables. */
static gfe_status mark_variables(gfe_context *ctx, uint32_t *marks, const gfe_ideal *ideal,
                                 const char *const *names, size_t count) {
    gfe_status status = GFE_OK;
    gfe_interner known = {0};
    uint32_t v = 0;
    for (size_t i = 0; i < ideal->variable_count; i++) {
        const char *name = gfe_ideal_variable(ideal, i);
        GFE_TRY(gfe_intern(ctx, &known, &v, name, strlen(name)));
    }
    for (size_t i = 0; i < count; i++) {
        v = gfe_interner_find(&known, names[i], strlen(names[i]));
        if (v == GFE_NONE)
            GFE_TRY(GFE_FAIL(ctx, GFE_ERROR_INPUT,
                             "cannot eliminate '%.60s': the ring has no such variable", names[i]));
        marks[v] = 1;
    }
done:
    gfe_interner_clear(&known);
    return status;
}

/* Turns the marks into places, with the marked variables first; the others make the ring. */
static gfe_status split_ring(gfe_context *ctx, operation *op, const gfe_ideal *ideal) {
    uint32_t next_removed = 0;
    uint32_t next_kept = 0;
    for (size_t v = 0; v < ideal->variable_count; v++)
        next_kept += op->places[v];
    GFE_CHECK(gfe_ideal_new(ctx, &op->ring, &ideal->field));
    for (size_t v = 0; v < ideal->variable_count; v++) {
        const char *name = gfe_ideal_variable(ideal, v);
        if (!op->places[v])
            GFE_CHECK(gfe_ideal_add_variable(ctx, op->ring, name, strlen(name)));
        op->places[v] = op->places[v] ? next_removed++ : next_kept++;
    }
    return GFE_OK;
}

gfe_status gfe_ideal_eliminate(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                               const char *const *variables, size_t count,
                               const gfe_operation_options *options) {
    gfe_status status = GFE_OK;
    operation op = {.step = eliminate_step, .count = 1};
    *basis = NULL;
    GFE_TRY(gfe_copy_options(ctx, &op.options, sizeof op.options, options));
    GFE_TRY(GFE_NEW_ZEROED(ctx, op.places, ideal->variable_count));
    GFE_TRY(mark_variables(ctx, op.places, ideal, variables, count));
    GFE_TRY(split_ring(ctx, &op, ideal));
    GFE_TRY(run_operation(ctx, basis, &op, &ideal));
done:
    gfe_ideal_free(op.ring);
    gfe_free(op.places);
    return status;
}

static gfe_status intersect_step(gfe_context *ctx, gfe_ideal **result,
                                 const gfe_ideal *const *ideals, const operation *op) {
    return gfe_meet(ctx, result, ideals, op->count, op->options.limit);
}

static gfe_status divide_step(gfe_context *ctx, gfe_ideal **result, const gfe_ideal *const *ideals,
                              const operation *op) {
    GFE_CHECK(op->divide(ctx, result, ideals[0], ideals[1]));
    for (size_t i = 2; i < op->count; i++) {
        gfe_ideal *dividend = *result;
        const gfe_status status = op->divide(ctx, result, dividend, ideals[i]);
        gfe_ideal_free(dividend);
        GFE_CHECK(status);
    }
    return GFE_OK;
}

static gfe_status require_one_ring(gfe_context *ctx, const operation *op,
                                   const gfe_ideal *const *ideals) {
    const char *const *names = op->options.names;
    for (size_t i = 1; i < op->count; i++) {
        if (gfe_ideal_same_ring(ctx, ideals[0], ideals[i]) == GFE_OK)
            continue;
        return names ? GFE_FAIL(ctx, GFE_ERROR_INPUT, "%.300s and %.300s: %s", names[0], names[i],
                                gfe_context_error(ctx))
                     : GFE_FAIL(ctx, GFE_ERROR_INPUT, "ideals 1 and %zu: %s", i + 1,
                                gfe_context_error(ctx));
    }
    return GFE_OK;
}

static gfe_status combine(gfe_context *ctx, gfe_ideal **basis, operation op,
                          const gfe_ideal *const *ideals, const gfe_operation_options *options) {
    *basis = NULL;
    if (op.count < (op.divide ? 2 : 1))
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "the operation needs at least %s",
                        op.divide ? "two ideals" : "one ideal");
    GFE_CHECK(gfe_copy_options(ctx, &op.options, sizeof op.options, options));
    GFE_CHECK(require_one_ring(ctx, &op, ideals));
    GFE_CHECK(gfe_ideal_new_like(ctx, &op.ring, ideals[0]));
    const gfe_status status = run_operation(ctx, basis, &op, ideals);
    gfe_ideal_free(op.ring);
    return status;
}

gfe_status gfe_ideal_intersect(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *const *ideals,
                               size_t count, const gfe_operation_options *options) {
    return combine(ctx, basis, (operation){intersect_step, .count = count}, ideals, options);
}

gfe_status gfe_ideal_quotient(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *const *ideals,
                              size_t count, const gfe_operation_options *options) {
    return combine(ctx, basis, (operation){divide_step, .count = count, .divide = gfe_quotient_by},
                   ideals, options);
}

gfe_status gfe_ideal_saturate(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *const *ideals,
                              size_t count, const gfe_operation_options *options) {
    return combine(ctx, basis,
                   (operation){divide_step, .count = count, .divide = gfe_saturation_by}, ideals,
                   options);
}

static gfe_status member_job(gfe_context *ctx, gfe_ideal **verdicts, const gfe_ideal *const *ideals,
                             void *user) {
    return gfe_judge_members(ctx, verdicts, ideals[0], ideals[1], *(const bool *)user);
}

gfe_status gfe_ideal_contains(gfe_context *ctx, bool *members, const gfe_ideal *ideal,
                              const gfe_ideal *polynomials, bool radical) {
    const gfe_ideal *const ideals[] = {ideal, polynomials};
    gfe_ideal *verdicts = NULL;
    GFE_CHECK(gfe_ideal_same_ring(ctx, ideal, polynomials));
    GFE_CHECK(run_in_any_field(ctx, &verdicts, member_job, &radical, ideals, GFE_COUNT(ideals)));
    for (size_t i = 0; i < verdicts->size; i++)
        members[i] = !gfe_ideal_terms(verdicts, i);
    gfe_ideal_free(verdicts);
    return GFE_OK;
}
