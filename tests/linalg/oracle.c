#include "tests/linalg/oracle.h"

#include <flint/fq_nmod.h>
#include <flint/fq_nmod_mat.h>
#include <flint/fq_nmod_poly.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>

/* FLINT's general matrices are too slow for the larger tests, so primes have their own. */
typedef struct matrix {
    const gfe_field *field;
    slong rows, cols;
    nmod_mat_t prime;
    fq_nmod_ctx_t ctx;
    fq_nmod_mat_t extension;
} matrix;

static void set_digits(nmod_poly_struct *poly, uint64_t element, uint64_t p) {
    for (slong d = 0; element; d++, element /= p)
        nmod_poly_set_coeff_ui(poly, d, element % p);
}

static uint64_t element_of(const nmod_poly_struct *poly, uint64_t p) {
    uint64_t element = 0;
    for (slong d = poly->length; d-- > 0;)
        element = element * p + poly->coeffs[d];
    return element;
}

static void load(matrix *m, const gfe_field *field, const uint64_t *a, size_t rows, size_t cols) {
    *m = (matrix){.field = field, .rows = (slong)rows, .cols = (slong)cols};
    if (field->degree == 1) {
        nmod_mat_init(m->prime, m->rows, m->cols, field->p);
    } else {
        nmod_poly_t modulus;
        nmod_poly_init(modulus, field->p);
        set_digits(modulus, field->modulus, field->p);
        nmod_poly_neg(modulus, modulus);
        nmod_poly_set_coeff_ui(modulus, field->degree, 1);
        fq_nmod_ctx_init_modulus(m->ctx, modulus, "a");
        nmod_poly_clear(modulus);
        fq_nmod_mat_init(m->extension, m->rows, m->cols, m->ctx);
    }
    for (slong i = 0; i < m->rows; i++)
        for (slong j = 0; j < m->cols; j++, a++)
            if (field->degree == 1)
                nmod_mat_entry(m->prime, i, j) = *a;
            else
                set_digits(fq_nmod_mat_entry(m->extension, i, j), *a, field->p);
}

/* `a` may be NULL. */
static void unload(matrix *m, uint64_t *a) {
    for (slong i = 0; a && i < m->rows; i++)
        for (slong j = 0; j < m->cols; j++)
            *a++ = m->field->degree == 1
                       ? nmod_mat_entry(m->prime, i, j)
                       : element_of(fq_nmod_mat_entry(m->extension, i, j), m->field->p);
    if (m->field->degree == 1) {
        nmod_mat_clear(m->prime);
    } else {
        fq_nmod_mat_clear(m->extension, m->ctx);
        fq_nmod_ctx_clear(m->ctx);
    }
}

size_t oracle_rref(const gfe_field *field, uint64_t *a, size_t rows, size_t cols) {
    if (!rows || !cols)
        return 0;
    matrix m;
    load(&m, field, a, rows, cols);
#if __FLINT_RELEASE >= 30100
    const slong rank = field->degree == 1 ? nmod_mat_rref(m.prime)
                                          : fq_nmod_mat_rref(m.extension, m.extension, m.ctx);
#else
    const slong rank =
        field->degree == 1 ? nmod_mat_rref(m.prime) : fq_nmod_mat_rref(m.extension, m.ctx);
#endif
    unload(&m, a);
    return (size_t)rank;
}

/* The constant term of the characteristic polynomial, up to sign. */
static uint64_t extension_det(matrix *m) {
    fq_nmod_poly_t charpoly;
    fq_nmod_poly_init(charpoly, m->ctx);
    fq_nmod_mat_charpoly_danilevsky(charpoly, m->extension, m->ctx);
    if (m->rows % 2)
        fq_nmod_poly_neg(charpoly, charpoly, m->ctx);
    const uint64_t det = element_of(charpoly->coeffs, m->field->p);
    fq_nmod_poly_clear(charpoly, m->ctx);
    return det;
}

uint64_t oracle_det(const gfe_field *field, const uint64_t *a, size_t size) {
    if (!size)
        return 1;
    matrix m;
    load(&m, field, a, size, size);
    const uint64_t det = field->degree == 1 ? nmod_mat_det(m.prime) : extension_det(&m);
    unload(&m, NULL);
    return det;
}

void oracle_mul(const gfe_field *field, uint64_t *c, const uint64_t *a, const uint64_t *b,
                size_t rows, size_t inner, size_t cols) {
    matrix product;
    matrix left;
    matrix right;
    load(&product, field, c, rows, cols);
    load(&left, field, a, rows, inner);
    load(&right, field, b, inner, cols);
    if (field->degree == 1)
        nmod_mat_mul(product.prime, left.prime, right.prime);
    else
        fq_nmod_mat_mul_classical(product.extension, left.extension, right.extension, left.ctx);
    unload(&left, NULL);
    unload(&right, NULL);
    unload(&product, c);
}
