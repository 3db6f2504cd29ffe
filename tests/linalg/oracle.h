/* FLINT's answers, for matrices of elements stored row by row. */
#ifndef GFE_TESTS_LINALG_ORACLE_H
#define GFE_TESTS_LINALG_ORACLE_H

#include "host/field/field.h"

GFE_BEGIN

/* In place; returns the rank. */
size_t oracle_rref(const gfe_field *field, uint64_t *a, size_t rows, size_t cols);
uint64_t oracle_det(const gfe_field *field, const uint64_t *a, size_t size);
void oracle_mul(const gfe_field *field, uint64_t *c, const uint64_t *a, const uint64_t *b,
                size_t rows, size_t inner, size_t cols);

GFE_END

#endif
