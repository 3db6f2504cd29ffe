#include "f4/resolution/betti/parts.h"

#include <string.h>

#include "device/sparse/rows.h"
#include "f4/orders/rewrite.h"
#include "host/memory.h"

typedef struct variable {
    uint32_t link;          /* towards the first variable of its part; GFE_NONE if it is set to 0 */
    uint32_t place;         /* in its part */
    uint32_t next;          /* of its part */
    uint32_t first_element; /* of the part, if it is the first variable */
} variable;

typedef struct parts {
    const gfe_ideal *basis;
    size_t linear; /* the basis starts with so many linear elements */
    variable *variables;
    uint32_t *next_element;
    uint32_t *monomials; /* the number of each in its part */
    gfe_power *powers;
} parts;

static uint32_t first_of(variable *variables, uint32_t v) {
    while (variables[v].link != v)
        v = variables[v].link = variables[variables[v].link].link;
    return v;
}

static bool survives(const parts *p, size_t term) {
    size_t count = 0;
    const gfe_power *powers = gfe_ideal_powers(p->basis, &count, p->basis->monomials[term]);
    while (count && p->variables[powers[count - 1].variable].link != GFE_NONE)
        count--;
    return !count;
}

static uint32_t part_of(parts *p, size_t element) {
    size_t count = 0;
    return first_of(p->variables, gfe_ideal_leading(p->basis, &count, element)->variable);
}

static void join_variables(parts *p, size_t element) {
    const gfe_ideal *basis = p->basis;
    uint32_t first = part_of(p, element);
    for (size_t t = basis->term_offsets[element]; t < basis->term_offsets[element + 1]; t++) {
        size_t count = 0;
        const gfe_power *powers = gfe_ideal_powers(basis, &count, basis->monomials[t]);
        for (size_t i = survives(p, t) ? count : 0; i-- > 0;) {
            const uint32_t other = first_of(p->variables, powers[i].variable);
            p->variables[gfe_max(first, other)].link = (uint32_t)gfe_min(first, other);
            first = (uint32_t)gfe_min(first, other);
        }
    }
}

/* Returns how many variables are in no part. */
static size_t find_parts(parts *p) {
    const gfe_ideal *basis = p->basis;
    size_t cut = 0;
    memset(p->variables, 0xff, basis->variable_count * sizeof *p->variables);
    for (size_t e = 0; e < basis->size; e++) {
        size_t count = 0;
        const gfe_power *powers = gfe_ideal_leading(basis, &count, e);
        p->linear += count == 1 && powers->exponent == 1;
        for (size_t i = 0; e >= p->linear && i < count; i++)
            p->variables[powers[i].variable].link = powers[i].variable;
    }
    for (size_t e = p->linear; e < basis->size; e++)
        join_variables(p, e);
    for (size_t e = basis->size; e-- > p->linear;) {
        variable *first = &p->variables[part_of(p, e)];
        p->next_element[e] = first->first_element;
        first->first_element = (uint32_t)e;
    }
    for (uint32_t v = (uint32_t)basis->variable_count; v-- > 0;) {
        cut += p->variables[v].link == GFE_NONE;
        if (p->variables[v].link == GFE_NONE || p->variables[v].link == v)
            continue;
        variable *first = &p->variables[first_of(p->variables, v)];
        p->variables[v].next = first->next;
        first->next = v;
    }
    return cut;
}

static gfe_status copy_element(gfe_context *ctx, gfe_ideal *part, parts *p, size_t element) {
    const gfe_ideal *basis = p->basis;
    size_t terms = 0;
    size_t at = 0;
    for (size_t t = basis->term_offsets[element]; t < basis->term_offsets[element + 1]; t++)
        terms += survives(p, t);
    GFE_CHECK(gfe_ideal_add_polynomial(ctx, part, &at, terms));
    for (size_t t = basis->term_offsets[element]; t < basis->term_offsets[element + 1]; t++) {
        uint32_t *number = &p->monomials[basis->monomials[t]];
        if (!survives(p, t))
            continue;
        if (*number == GFE_NONE) {
            size_t count = 0;
            const gfe_power *powers = gfe_ideal_powers(basis, &count, basis->monomials[t]);
            for (size_t i = 0; i < count; i++)
                p->powers[i] =
                    (gfe_power){p->variables[powers[i].variable].place, powers[i].exponent};
            GFE_CHECK(gfe_ideal_add_monomial(ctx, part, number, p->powers, count));
        }
        part->monomials[at] = *number;
        part->coefficients[at++] = basis->coefficients[t];
    }
    return GFE_OK;
}

/* Free it after a failure too. */
static gfe_status copy_part(gfe_context *ctx, gfe_ideal **part, parts *p, uint32_t first) {
    uint32_t count = 0;
    for (uint32_t v = first; v != GFE_NONE; v = p->variables[v].next)
        p->variables[v].place = count++;
    GFE_CHECK(gfe_ideal_new_nameless(ctx, part, &p->basis->field, count));
    for (uint32_t e = p->variables[first].first_element; e != GFE_NONE; e = p->next_element[e])
        GFE_CHECK(copy_element(ctx, *part, p, e));
    (*part)->order.kind = GFE_ORDER_GREVLEX;
    (*part)->is_basis = true;
    return GFE_OK;
}

gfe_status gfe_parts_visit(gfe_context *ctx, size_t *linear, size_t *regular,
                           gfe_part_visitor *visit, void *user, const gfe_ideal *basis) {
    gfe_status status = GFE_OK;
    parts p = {.basis = basis};
    gfe_ideal *part = NULL;
    GFE_TRY(GFE_NEW(ctx, p.variables, basis->variable_count));
    GFE_TRY(GFE_NEW(ctx, p.powers, basis->variable_count));
    GFE_TRY(GFE_NEW(ctx, p.next_element, basis->size));
    GFE_TRY(gfe_indices_new(ctx, &p.monomials, basis->monomial_count));
    *regular = find_parts(&p);
    *regular -= p.linear;
    *linear = p.linear;
    for (uint32_t v = 0; v < basis->variable_count; v++) {
        if (p.variables[v].link != v)
            continue;
        gfe_ideal_free(part);
        GFE_TRY(copy_part(ctx, &part, &p, v));
        GFE_TRY(visit(user, part));
    }
done:
    gfe_ideal_free(part);
    gfe_free(p.variables);
    gfe_free(p.powers);
    gfe_free(p.next_element);
    gfe_free(p.monomials);
    return status;
}
