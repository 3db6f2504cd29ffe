/* The ideal is made smaller first.
 *
 * A variable that is in no leading monomial is no zero divisor, and with it set to 0 the basis
 * stays one. That keeps the table of S/I, and takes a factor (1, 1) out of the residue field's. A
 * linear element is the reverse. What is left may fall into parts in disjoint variables, and the
 * resolution is then the tensor product of theirs. */
#include "f4/resolution/betti.h"

#include <string.h>

#include "device/sparse/rows.h"
#include "f4/resolution/complex/koszul.h"
#include "f4/resolution/complex/schreyer.h"
#include "host/memory.h"

typedef struct job {
    gfe_context *ctx;
    gfe_betti_table *table; /* the product so far */
    bool over_quotient;
    size_t columns;
} job;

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

/* Returns how many variables are set to 0. */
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
    GFE_CHECK(gfe_ideal_new(ctx, part, &p->basis->field));
    for (uint32_t v = first; v != GFE_NONE; v = p->variables[v].next) {
        const char *name = gfe_ideal_variable(p->basis, v);
        p->variables[v].place = (uint32_t)(*part)->variable_count;
        GFE_CHECK(gfe_ideal_add_variable(ctx, *part, name, strlen(name)));
    }
    for (uint32_t e = p->variables[first].first_element; e != GFE_NONE; e = p->next_element[e])
        GFE_CHECK(copy_element(ctx, *part, p, e));
    (*part)->order.kind = GFE_ORDER_GREVLEX;
    (*part)->is_basis = true;
    return GFE_OK;
}

static gfe_status include_part(job *j, const gfe_ideal *part) {
    gfe_status status = GFE_OK;
    gfe_frame frame = {0};
    gfe_betti_table table = {0};
    /* By Hilbert's syzygy theorem. */
    const size_t columns =
        j->over_quotient ? j->columns : gfe_min(j->columns, part->variable_count + 1);
    GFE_TRY(gfe_frame_build(j->ctx, &frame, part, j->over_quotient, columns));
    GFE_TRY(gfe_koszul_table(&frame, &table, columns));
    if (!table.counts) {
        GFE_TRY(gfe_frame_table(&frame, &table));
        GFE_TRY(gfe_schreyer_cancel(&frame, &table));
    }
    gfe_betti_table_trim(&table, columns);
    GFE_TRY(gfe_betti_table_multiply(j->ctx, j->table, &table, j->columns));
done:
    gfe_betti_table_clear(&table);
    gfe_frame_clear(&frame);
    return status;
}

static gfe_status include_basis(job *j, const gfe_ideal *basis) {
    gfe_status status = GFE_OK;
    parts p = {.basis = basis};
    gfe_ideal *part = NULL;
    const gfe_betti_table line = {2, 1, (uint64_t[]){1, 1}};
    GFE_TRY(GFE_NEW(j->ctx, p.variables, basis->variable_count));
    GFE_TRY(GFE_NEW(j->ctx, p.powers, basis->variable_count));
    GFE_TRY(GFE_NEW(j->ctx, p.next_element, basis->size));
    GFE_TRY(gfe_indices_new(j->ctx, &p.monomials, basis->monomial_count));
    const size_t cut = find_parts(&p);
    for (size_t i = 0; i < (j->over_quotient ? cut - p.linear : p.linear); i++)
        GFE_TRY(gfe_betti_table_multiply(j->ctx, j->table, &line, j->columns));
    for (uint32_t v = 0; v < basis->variable_count; v++) {
        if (p.variables[v].link != v)
            continue;
        gfe_ideal_free(part);
        GFE_TRY(copy_part(j->ctx, &part, &p, v));
        GFE_TRY(include_part(j, part));
    }
done:
    gfe_ideal_free(part);
    gfe_free(p.variables);
    gfe_free(p.powers);
    gfe_free(p.next_element);
    gfe_free(p.monomials);
    return status;
}

gfe_status gfe_betti_numbers(gfe_context *ctx, gfe_betti_table *table, const gfe_ideal *basis,
                             bool over_quotient, size_t columns) {
    GFE_CHECK(gfe_betti_table_init(ctx, table, 1, 1));
    table->counts[0] = 1;
    return include_basis(&(job){ctx, table, over_quotient, columns}, basis);
}
