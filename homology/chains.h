/* A chain complex: that of a simplicial complex or a pair, or one given by its matrices. */
#ifndef GFE_HOMOLOGY_CHAINS_H
#define GFE_HOMOLOGY_CHAINS_H

#include "homology/faces.h"

GFE_BEGIN

typedef struct gfe_chains {
    size_t size; /* one more than the largest dimension */
    bool augmented;

    gfe_faces faces;
    /* The faces of the subcomplex keep their numbers, as zero rows and columns. NULL for none. */
    bool *omitted[GFE_MAX_FACET];
    size_t omitted_counts[GFE_MAX_FACET];

    const gfe_matrix *const *matrices; /* NULL, or from dimension 1 up */
    bool by_columns;
} gfe_chains;

/* These make no dimension from `size` on. `subcomplex` may be NULL. */
gfe_status gfe_chains_of_pair(gfe_context *ctx, gfe_chains *chains, const gfe_complex *complex,
                              const gfe_complex *subcomplex, size_t size);
gfe_status gfe_chains_of_matrices(gfe_context *ctx, gfe_chains *chains,
                                  const gfe_matrix *const *matrices, size_t count, bool by_columns,
                                  size_t size);
void gfe_chains_clear(gfe_chains *chains);

/* With the omitted ones. */
size_t gfe_chains_cells(const gfe_chains *chains, size_t d);

/* For any d: the boundary map with a row for each cell of dimension d, and its transpose. */
gfe_status gfe_chains_boundary(gfe_context *ctx, gfe_sparse *boundary, const gfe_chains *chains,
                               const gfe_field *field, size_t d);
gfe_status gfe_chains_transposed(gfe_context *ctx, gfe_sparse *transposed, const gfe_chains *chains,
                                 const gfe_field *field, size_t d);

/* Makes the marked columns zero. */
void gfe_zero_columns(gfe_sparse *matrix, const gfe_field *field, const bool *marked);

/* The first row of the product that is not zero, or SIZE_MAX. */
gfe_status gfe_first_nonzero_product(gfe_context *ctx, size_t *row, const gfe_field *field,
                                     const gfe_sparse *a, const gfe_sparse *b);

/* Marks the faces of a subcomplex, whose vertices are matched by their labels, as omitted. */
gfe_status gfe_omit_subcomplex(gfe_context *ctx, gfe_chains *chains, const gfe_complex *complex,
                               const gfe_complex *subcomplex, size_t width);

/* Cycles, or cocycles, whose classes are a basis in dimension d: a column for each, with a row for
 * each cell. */
gfe_status gfe_class_basis(gfe_context *ctx, gfe_sparse *basis, const gfe_chains *chains,
                           const gfe_field *field, size_t d, bool cocycles);

GFE_END

#endif
