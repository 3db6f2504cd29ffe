/* Twin primes, from primesieve's lists. */
#include <primesieve.h>

#include "host/library.h"

#define FUNCTIONS(X) X(primesieve_generate_primes) X(primesieve_free)

#define BOUND_LIMIT (UINT64_C(1) << 44) /* which takes hours */
#define STRETCH (UINT64_C(1) << 23)

gfe_status gfe_twins(gfe_context *ctx, uint64_t *twins, uint64_t *siamese, uint64_t bound) {
    static const char *const names[] = {FUNCTIONS(GFE_SYMBOL)};
    struct {
        FUNCTIONS(GFE_POINTER)
    } sieve;
    *twins = *siamese = 0;
    if (bound > BOUND_LIMIT)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "the bound is past the limit of 2^44");
    GFE_CHECK(gfe_library_load(ctx, &sieve, GFE_PRIMESIEVE_SONAME, names, GFE_COUNT(names)));
    uint64_t previous = 2;
    /* No stretch is so short as to have no prime, which would look like a failure. */
    for (uint64_t start = 3, end = 0; start + 1 < bound; start = end) {
        GFE_PROGRESS(ctx, "sieving", {"number", (double)start}, {"of", (double)bound});
        GFE_CHECK(gfe_poll(ctx));
        end = bound - start < 2 * STRETCH ? bound : start + STRETCH;
        size_t count = 0;
        uint64_t *primes = sieve.primesieve_generate_primes(start, end - 1, &count, UINT64_PRIMES);
        if (!primes)
            return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "out of memory in the sieve");
        for (size_t i = 0; i < count; previous = primes[i++]) {
            *twins += primes[i] == previous + 2;
            *siamese += primes[i] == previous + 2 && previous % 4 == 3;
        }
        sieve.primesieve_free(primes);
    }
    return GFE_OK;
}
