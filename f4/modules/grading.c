#include "f4/modules/grading.h"

#include <string.h>

#include "f4/orders/rewrite.h"
#include "host/memory.h"

#define UNSET INT64_MAX

uint64_t gfe_term_degree(const gfe_module_grading *grading, const gfe_ideal *entries, size_t term) {
    size_t count = 0;
    const gfe_power *powers = gfe_ideal_powers(entries, &count, entries->monomials[term]);
    return gfe_weighted_degree(powers, count, grading->weights);
}

static uint64_t entry_degree(const gfe_module_grading *grading, const gfe_ideal *entries,
                             size_t entry) {
    uint64_t degree = 0;
    for (size_t t = entries->term_offsets[entry]; t < entries->term_offsets[entry + 1]; t++)
        degree = gfe_max(degree, gfe_term_degree(grading, entries, t));
    return degree;
}

uint64_t gfe_vector_degree(const gfe_module_grading *grading, const gfe_module *module,
                           size_t vector) {
    uint64_t degree = 0;
    for (size_t j = 0, entry = vector * module->length; j < module->length; j++, entry++)
        if (gfe_ideal_terms(module->entries, entry))
            degree = gfe_max(degree, entry_degree(grading, module->entries, entry) +
                                         (grading->shifts ? grading->shifts[j] : 0));
    return degree;
}

/* A search through the graph in which a vector joins the positions of its non-zero entries. */
typedef struct search {
    const gfe_module_grading *grading;
    const gfe_module *module;
    int64_t *shifts;
    bool *visited; /* each vector */
    size_t *queue, queued;
} search;

/* False if the vector contradicts the shifts so far, or needs one past the largest exponent. A
 * degree is at most 2^61, so nothing overflows. */
static bool visit(search *s, size_t vector, size_t known) {
    const gfe_ideal *entries = s->module->entries;
    const size_t first = vector * s->module->length;
    const int64_t degree =
        s->shifts[known] + (int64_t)entry_degree(s->grading, entries, first + known);
    s->visited[vector] = true;
    for (size_t j = 0; j < s->module->length; j++) {
        if (!gfe_ideal_terms(entries, first + j))
            continue;
        const int64_t shift = degree - (int64_t)entry_degree(s->grading, entries, first + j);
        if (s->shifts[j] == UNSET) {
            s->shifts[j] = shift;
            s->queue[s->queued++] = j;
        }
        if (s->shifts[j] != shift || shift > GFE_MAX_EXPONENT || -shift > GFE_MAX_EXPONENT)
            return false;
    }
    return true;
}

/* Shifts the positions that are connected with a given one, the least of them by 0. */
static bool shift_connected(search *s, uint64_t *shifts, size_t start) {
    const gfe_module *module = s->module;
    int64_t least = s->shifts[start] = 0;
    s->queue[0] = start;
    s->queued = 1;
    for (size_t next = 0; next < s->queued; next++) {
        const size_t j = s->queue[next];
        least = s->shifts[j] < least ? s->shifts[j] : least;
        for (size_t i = 0; i < module->size; i++)
            if (!s->visited[i] && gfe_ideal_terms(module->entries, i * module->length + j) &&
                !visit(s, i, j))
                return false;
    }
    for (size_t k = 0; k < s->queued; k++)
        shifts[s->queue[k]] = (uint64_t)(s->shifts[s->queue[k]] - least);
    return true;
}

static bool has_homogeneous_entries(const gfe_module_grading *grading, const gfe_ideal *entries) {
    for (size_t entry = 0; entry < entries->size; entry++)
        for (size_t t = entries->term_offsets[entry] + 1; t < entries->term_offsets[entry + 1]; t++)
            if (gfe_term_degree(grading, entries, t) != gfe_term_degree(grading, entries, t - 1))
                return false;
    return true;
}

gfe_status gfe_shifts_find(gfe_context *ctx, gfe_module_grading *grading, const gfe_module *module,
                           const uint32_t *weights) {
    gfe_status status = GFE_OK;
    search s = {.grading = grading, .module = module};
    *grading = (gfe_module_grading){.weights = weights};
    GFE_TRY(GFE_NEW_ZEROED(ctx, grading->shifts, module->length));
    GFE_TRY(GFE_NEW(ctx, s.shifts, module->length));
    GFE_TRY(GFE_NEW(ctx, s.queue, module->length));
    GFE_TRY(GFE_NEW_ZEROED(ctx, s.visited, module->size));
    for (size_t j = 0; j < module->length; j++)
        s.shifts[j] = UNSET;
    bool consistent = true;
    for (size_t j = 0; consistent && j < module->length; j++)
        consistent = s.shifts[j] != UNSET || shift_connected(&s, grading->shifts, j);
    if (!consistent)
        memset(grading->shifts, 0, module->length * sizeof *grading->shifts);
    grading->is_homogeneous = consistent && has_homogeneous_entries(grading, module->entries);
done:
    gfe_free(s.visited);
    gfe_free(s.queue);
    gfe_free(s.shifts);
    return status;
}
