#include "f4/basis/basis.h"

#include "host/memory.h"

gfe_status gfe_basis_init(gfe_context *ctx, gfe_basis *basis, const gfe_field *field,
                          gfe_order order, size_t variables) {
    *basis = (gfe_basis){.ctx = ctx, .field = *field};
    return gfe_ring_init(ctx, &basis->ring, order, variables);
}

static void drop_family(gfe_basis *basis, uint32_t number) {
    gfe_family *family = basis->families[number];
    gfe_free(family->block.tails.data);
    gfe_free(family->support);
    gfe_free(family->starts);
    gfe_free(family->origin_rows);
    gfe_free(family->origin_cols);
    gfe_free(family);
    basis->families[number] = NULL;
}

void gfe_basis_clear(gfe_basis *basis) {
    for (size_t i = 0; i < basis->kept_count; i++)
        drop_family(basis, basis->kept[i]);
    gfe_free(basis->families);
    gfe_free(basis->kept);
    gfe_free(basis->elements);
    gfe_free(basis->active);
    gfe_divisors_clear(&basis->divisors);
    gfe_ring_clear(&basis->ring);
    *basis = (gfe_basis){0};
}

void gfe_basis_drop_families(gfe_basis *basis) {
    for (size_t i = 0; i < basis->active_count; i++)
        basis->families[basis->elements[basis->active[i]].family]->needed = true;
    size_t kept = 0;
    for (size_t i = 0; i < basis->kept_count; i++) {
        gfe_family *family = basis->families[basis->kept[i]];
        if (family->needed || basis->traced) {
            family->needed = false;
            basis->kept[kept++] = basis->kept[i];
        } else {
            drop_family(basis, basis->kept[i]);
        }
    }
    basis->kept_count = kept;
}

gfe_status gfe_basis_activate(gfe_basis *basis, uint32_t element) {
    GFE_CHECK(GFE_RESERVE(basis->ctx, basis->active, basis->active_count + 1));
    const uint64_t mask = basis->elements[element].mask;
    const uint64_t *lead = gfe_basis_lead(basis, element);
    size_t kept = 0;
    for (size_t i = 0; i < basis->active_count; i++) {
        const uint32_t other = basis->active[i];
        if ((mask & ~basis->elements[other].mask) ||
            !gfe_monomial_divides(&basis->ring.layout, lead, gfe_basis_lead(basis, other)))
            basis->active[kept++] = other;
    }
    basis->active[kept] = element;
    basis->active_count = kept + 1;
    return GFE_OK;
}

gfe_status gfe_basis_keep_essential(gfe_basis *basis) {
    size_t kept = 0;
    for (size_t i = 0; i < basis->active_count; i++)
        if (basis->elements[basis->active[i]].essential)
            basis->active[kept++] = basis->active[i];
    basis->active_count = kept;
    return gfe_basis_index(basis);
}

gfe_status gfe_basis_index(gfe_basis *basis) {
    const size_t count = basis->active_count;
    GFE_CHECK(GFE_RESERVE(basis->ctx, basis->divisors.numbers, count));
    for (size_t i = 0; i < count; i++)
        basis->divisors.numbers[i] = basis->elements[basis->active[i]].lead;
    basis->divisors.count = count;
    return gfe_divisors_build(basis->ctx, &basis->divisors, &basis->ring.table,
                              &basis->ring.layout);
}
