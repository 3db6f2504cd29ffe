/* The public entries to submodules: options, the lift to Q, and verification. */
#include "f4/modules/modules.h"

#include <string.h>

#include "f4/modules/products.h"
#include "f4/rational/lift.h"
#include "host/memory.h"
#include "host/state/checkpoint.h"

typedef enum operation {
    BASIS,     /* of the generators */
    FORMS,     /* ... and the vectors */
    COFACTORS, /* ... and their normal forms */
    SYZYGIES
} operation;

enum {
    MOST_INPUTS = 3
};

typedef struct task {
    operation what;
    gfe_module_settings settings;
    const gfe_module *inputs[MOST_INPUTS]; /* as many as the operation takes */
} task;

/* Clear the order after a failure too. */
static gfe_status read_options(gfe_context *ctx, gfe_module_settings *settings,
                               const gfe_module *module, const gfe_module_options *given) {
    gfe_module_options options;
    GFE_CHECK(gfe_copy_options(ctx, &options, sizeof options, given));
    GFE_CHECK(gfe_checkpoint_claim_ideal(ctx, module->entries));
    const char *name = options.module_order ? options.module_order : "top";
    *settings = (gfe_module_settings){.order_name = options.order,
                                      .position_first = strcmp(name, "pot") == 0,
                                      .leading = options.leading};
    if (!settings->position_first && strcmp(name, "top") != 0)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "unknown module order '%.60s': choose top (term over position) or pot",
                        name);
    return gfe_order_parse(ctx, &settings->order, options.order, module->entries->variable_count);
}

static gfe_status perform(gfe_context *ctx, gfe_module **result, const task *t) {
    switch (t->what) {
    case BASIS:
        return gfe_module_basis(ctx, result, t->inputs[0], &t->settings);
    case FORMS:
        return gfe_module_forms(ctx, result, t->inputs[0], t->inputs[1], &t->settings);
    case COFACTORS:
        return gfe_find_cofactors(ctx, result, t->inputs[0], t->inputs[1], t->inputs[2],
                                  &t->settings);
    default:
        return gfe_find_syzygies(ctx, result, t->inputs[0], &t->settings);
    }
}

static gfe_status modular_task(gfe_context *ctx, gfe_ideal **entries,
                               const gfe_ideal *const *images, void *user) {
    task own = *(const task *)user;
    gfe_module modules[MOST_INPUTS];
    gfe_module *result = NULL;
    for (size_t i = 0; i < MOST_INPUTS && own.inputs[i]; i++) {
        modules[i] = *own.inputs[i];
        modules[i].entries = (gfe_ideal *)images[i];
        own.inputs[i] = &modules[i];
    }
    GFE_CHECK(perform(ctx, &result, &own));
    *entries = result->entries;
    result->entries = NULL;
    gfe_module_free(result);
    return GFE_OK;
}

static gfe_status perform_in_any_field(gfe_context *ctx, gfe_module **result, task t) {
    const gfe_module *generators = t.inputs[0];
    const size_t length = t.what >= COFACTORS ? generators->size : generators->length;
    gfe_ideal *entries = NULL;
    if (!length) {
        const size_t size = t.inputs[1] ? t.inputs[1]->size : 0;
        GFE_CHECK(gfe_ideal_new_like(ctx, &entries, generators->entries));
        return gfe_module_adopt(ctx, result, &entries, size, 0);
    }
    if (!gfe_is_rational(&generators->entries->field))
        return perform(ctx, result, &t);
    const gfe_ideal *inputs[MOST_INPUTS];
    gfe_lifting lifting = {.inputs = inputs,
                           .job = modular_task,
                           .user = &t,
                           .reentrant = true,
                           .proved = t.what != SYZYGIES};
    for (; lifting.input_count < MOST_INPUTS && t.inputs[lifting.input_count];
         lifting.input_count++)
        inputs[lifting.input_count] = t.inputs[lifting.input_count]->entries;
    GFE_CHECK(gfe_lift(ctx, &entries, &lifting));
    return gfe_module_adopt(ctx, result, &entries, entries->size / length, length);
}

static bool proves(const gfe_context *ctx, const gfe_module *generators) {
    return (ctx->verify || ctx->exact) && gfe_is_rational(&generators->entries->field);
}

static gfe_status zeros_like(gfe_context *ctx, gfe_module **zeros, const gfe_module *model) {
    gfe_ideal *entries = NULL;
    gfe_status status = gfe_ideal_new_like(ctx, &entries, model->entries);
    for (size_t i = 0, first = 0; status == GFE_OK && i < model->entries->size; i++)
        status = gfe_ideal_add_polynomial(ctx, entries, &first, 0);
    GFE_CHECK(gfe_ideal_deliver(&entries, status));
    return gfe_module_adopt(ctx, zeros, &entries, model->size, model->length);
}

/* For homogeneous generators, a count of dimensions shows that the basis lies in their module: see
 * f4/rational/check/proof.c. Otherwise its cofactors do. */
static gfe_status prove_basis(gfe_context *ctx, const gfe_module *basis,
                              const gfe_module *generators, const gfe_module_settings *settings) {
    gfe_status status = GFE_OK;
    gfe_module_grading grading = {0};
    gfe_module *zeros = NULL;
    gfe_module *cofactors = NULL;
    GFE_TRY(gfe_module_verify_groebner(ctx, basis, generators, settings));
    GFE_TRY(gfe_shifts_find(ctx, &grading, generators, settings->order.weights));
    if (grading.is_homogeneous)
        goto done;
    GFE_TRY(zeros_like(ctx, &zeros, basis));
    GFE_TRY(perform_in_any_field(ctx, &cofactors,
                                 (task){COFACTORS, *settings, {generators, basis, zeros}}));
    GFE_TRY(gfe_verify_combinations(ctx, cofactors, generators, zeros, basis));
done:
    gfe_module_free(cofactors);
    gfe_module_free(zeros);
    gfe_free(grading.shifts);
    return status;
}

/* Leading terms cannot be proved: it takes the whole basis, which is then cut down. */
static gfe_status find_proved_basis(gfe_context *ctx, gfe_module **basis,
                                    const gfe_module *generators, gfe_module_settings settings) {
    const bool leading = settings.leading;
    settings.leading = false;
    GFE_CHECK(perform_in_any_field(ctx, basis, (task){BASIS, settings, {generators}}));
    GFE_CHECK(prove_basis(ctx, *basis, generators, &settings));
    if (!leading)
        return GFE_OK;
    gfe_module *whole = *basis;
    *basis = NULL;
    const gfe_status status = gfe_module_leads(ctx, basis, whole, &settings);
    gfe_module_free(whole);
    return status;
}

static gfe_status find_basis(gfe_context *ctx, gfe_module **basis, const gfe_module *module,
                             const gfe_module_settings *settings) {
    if (module->length == 1)
        return gfe_module_basis(ctx, basis, module, settings);
    GFE_CHECK(proves(ctx, module) && module->length
                  ? find_proved_basis(ctx, basis, module, *settings)
                  : perform_in_any_field(ctx, basis, (task){BASIS, *settings, {module}}));
    (*basis)->is_ordered = true;
    (*basis)->position_first = settings->position_first;
    return GFE_OK;
}

gfe_status gfe_module_gb(gfe_context *ctx, gfe_module **basis, const gfe_module *module,
                         const gfe_module_options *options) {
    gfe_module_settings settings = {0};
    *basis = NULL;
    gfe_status status = read_options(ctx, &settings, module, options);
    if (status == GFE_OK)
        status = find_basis(ctx, basis, module, &settings);
    gfe_order_clear(&settings.order);
    return gfe_module_deliver(basis, status);
}

/* Over Q, that leaves nothing to the chance of the primes. */
static bool multiplies_out(const gfe_context *ctx, const gfe_module *generators) {
    return ctx->verify || proves(ctx, generators);
}

static gfe_status prove_forms(gfe_context *ctx, const gfe_module *forms,
                              const gfe_module *generators, const gfe_module *vectors,
                              const gfe_module_settings *settings) {
    gfe_module *basis = NULL;
    gfe_status status = find_basis(ctx, &basis, generators, settings);
    if (status == GFE_OK)
        status = gfe_module_prove_forms(ctx, forms, basis, vectors, settings);
    gfe_module_free(basis);
    return status;
}

gfe_status gfe_module_reduce(gfe_context *ctx, gfe_module **normal_forms, gfe_module **cofactors,
                             const gfe_module *generators, const gfe_module *vectors,
                             const gfe_module_options *options) {
    gfe_status status = GFE_OK;
    gfe_module_settings settings = {0};
    *normal_forms = NULL;
    if (cofactors)
        *cofactors = NULL;
    GFE_TRY(read_options(ctx, &settings, generators, options));
    GFE_TRY(gfe_ideal_same_ring(ctx, generators->entries, vectors->entries));
    if (generators->length != vectors->length)
        GFE_TRY(GFE_FAIL(ctx, GFE_ERROR_INPUT,
                         "the module has vectors of length %zu, and those to reduce have %zu",
                         generators->length, vectors->length));
    settings.leading = false;
    GFE_TRY(
        perform_in_any_field(ctx, normal_forms, (task){FORMS, settings, {generators, vectors}}));
    if (proves(ctx, generators) && generators->length)
        GFE_TRY(prove_forms(ctx, *normal_forms, generators, vectors, &settings));
    if (!cofactors)
        goto done;
    GFE_TRY(perform_in_any_field(
        ctx, cofactors, (task){COFACTORS, settings, {generators, vectors, *normal_forms}}));
    if (multiplies_out(ctx, generators))
        GFE_TRY(gfe_verify_combinations(ctx, *cofactors, generators, *normal_forms, vectors));
done:
    gfe_order_clear(&settings.order);
    if (cofactors)
        gfe_module_deliver(cofactors, status);
    return gfe_module_deliver(normal_forms, status);
}

gfe_status gfe_syzygies(gfe_context *ctx, gfe_module **syzygies, const gfe_module *generators,
                        const gfe_module_options *options) {
    gfe_status status = GFE_OK;
    gfe_module_settings settings = {0};
    *syzygies = NULL;
    GFE_TRY(read_options(ctx, &settings, generators, options));
    GFE_TRY(perform_in_any_field(ctx, syzygies, (task){SYZYGIES, settings, {generators}}));
    if (multiplies_out(ctx, generators))
        GFE_TRY(gfe_verify_combinations(ctx, *syzygies, generators, NULL, NULL));
done:
    gfe_order_clear(&settings.order);
    return gfe_module_deliver(syzygies, status);
}
