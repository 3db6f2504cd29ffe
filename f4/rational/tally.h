/* The images of one shape that a lift has seen, and the fractions that they have given so far. */
#ifndef GFE_F4_RATIONAL_TALLY_H
#define GFE_F4_RATIONAL_TALLY_H

#include "f4/monomial/ring.h"
#include "host/rational/crt.h"

GFE_BEGIN

typedef struct gfe_tallied {
    size_t terms;
    uint32_t *monomials; /* all that an image has had */
    bool is_merged;      /* some came later, so they are out of order */
    uint64_t *residues;  /* a row of `terms` for each prime; NULL once there are `fractions` */
    uint64_t *fractions;
} gfe_tallied;

/* The shape is the number of polynomials and, in an order, their leading monomials. */
typedef struct gfe_tally {
    gfe_ideal *result; /* has the ring, the order and the flags, and then the fractions */
    gfe_ring ring;
    gfe_crt crt;
    size_t size, finished;
    size_t terms; /* of the first image */
    gfe_tallied *polynomials;
    size_t *places; /* scratch: each monomial's term in one polynomial */
    size_t place_count;
    size_t next; /* the polynomial that last lacked primes */
    mpz_t denominator;
} gfe_tally;

/* Takes the shape of an image, but not its coefficients. Free it after a failure too. */
gfe_status gfe_tally_new(gfe_context *ctx, gfe_tally **tally, const gfe_ideal *image);
void gfe_tally_free(gfe_tally *tally);

/* Adds an image at a new prime, if it has the shape. */
gfe_status gfe_tally_add(gfe_tally *tally, bool *added, const gfe_ideal *image);
/* Finishes polynomials until one lacks primes. */
gfe_status gfe_tally_reconstruct(gfe_tally *tally);
/* Whether the image is that of the fractions, of which there must be all. */
gfe_status gfe_tally_confirm(gfe_tally *tally, bool *confirmed, const gfe_ideal *image);
/* Gives up the finished result. */
gfe_status gfe_tally_deliver(gfe_tally *tally, gfe_ideal **result);

GFE_END

#endif
