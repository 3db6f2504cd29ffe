/* Buchberger's criterion by polynomial division, with no gcd and no change of basis. Macaulay
 * matrices would take time quadratic in the degrees. */
#include "f4/plane/state.h"

static gfe_status reject(const gfe_plane *plane, const char *why) {
    return GFE_FAIL(plane->ring.ctx, GFE_ERROR_DEVICE, "the basis failed its verification: %s",
                    why);
}

/* Whether x^shift times a row lies in the triangular module. It divides by the rows alone, and not
 * by their multiples, so as to presume nothing. */
static gfe_status check_member(gfe_plane *plane, const gfe_xrow *row, size_t shift) {
    gfe_status status = GFE_OK;
    gfe_xrow f = {0};
    gfe_upoly quotient = {0};
    for (size_t i = 0; i + shift < plane->lex.width; i++)
        GFE_TRY(gfe_upoly_copy(&plane->ring, &f.c[i + shift], row->c[i]));
    for (size_t i = plane->lex.width; i-- > 0;) {
        const gfe_xrow *g = &plane->lex.rows[i];
        if (!g->c[i].length)
            continue;
        GFE_TRY(gfe_upoly_divide(&plane->ring, &quotient, &f.c[i], g->c[i]));
        GFE_TRY(gfe_xrow_add_product(&plane->ring, &f, -1, quotient, 0, g, i));
    }
    if (gfe_xrow_width(&f))
        status = reject(plane, "an S-polynomial or a converted row does not reduce to zero");
done:
    gfe_xrow_clear(&f);
    gfe_upoly_clear(&quotient);
    return status;
}

static gfe_status check_generator(const gfe_plane *plane, const gfe_plane_generator *generator) {
    gfe_xrow f = {0};
    gfe_status status = gfe_xmodule_evaluate(&plane->lex, &f, generator);
    if (status == GFE_OK && gfe_xrow_width(&f))
        status = reject(plane, "a generator does not reduce to zero");
    gfe_xrow_clear(&f);
    return status;
}

gfe_status gfe_plane_verify(gfe_plane *plane) {
    for (size_t i = 0; i + 1 < plane->lex.width; i++)
        GFE_CHECK(check_member(plane, &plane->lex.rows[i], 1));
    for (size_t i = 0; i < plane->ideal->size; i++)
        GFE_CHECK(check_generator(plane, &plane->generators[i]));
    /* A submodule whose determinant has the same degree is the whole. */
    size_t before = 0;
    size_t after = 0;
    for (size_t i = 0; i < plane->popov.width; i++) {
        const gfe_xrow *row = &plane->popov.rows[i];
        GFE_CHECK(check_member(plane, row, 0));
        if (gfe_xrow_pivot(row, plane->popov.width, plane->order) != i)
            return reject(plane, "a leading term is out of place");
        before += plane->lex.rows[i].c[i].length;
        after += row->c[i].length;
    }
    return before == after ? GFE_OK : reject(plane, "the change of order lost solutions");
}
