/* gfelim: exact linear algebra over finite fields, Groebner bases and homology.
 *
 * Conventions
 * - The context comes first, then outputs, then inputs.
 * - A function that can fail returns a gfe_status and leaves its message in the context. After a
 *   failure, its output objects are NULL.
 * - An object is freed, before its context, by its own gfe_*_free, which accepts NULL.
 * - A context and its objects serve one thread at a time. Separate contexts share nothing.
 * - An options struct starts with its own size, and zero is the default of every other member:
 *   `gfe_gb_options options = {sizeof options};`. NULL stands for all defaults.
 * - An element of F_p is its residue in [0, p). The element c0 + c1 a + c2 a^2 + ... of F_(p^k) is
 *   the integer c0 + c1 p + c2 p^2 + ... in [0, p^k).
 */
#ifndef GFELIM_H
#define GFELIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define GFE_API __attribute__((visibility("default")))

/* The values are also the exit statuses of the command. */
typedef enum gfe_status {
    GFE_OK = 0,
    GFE_ERROR_INPUT = 2,  /* a bad argument or file */
    GFE_ERROR_LIMIT = 3,  /* past a stated limit, out of memory, or output refused */
    GFE_ERROR_DEVICE = 4, /* a device is missing or failed, or a result failed its check */
    GFE_INTERRUPTED = 130
} gfe_status;

GFE_API const char *gfe_version(void);

/* ---- Context ------------------------------------------------------------------------------ */

typedef struct gfe_context gfe_context;

/* NULL when memory is out. */
GFE_API gfe_context *gfe_context_new(void);
GFE_API void gfe_context_free(gfe_context *ctx);
/* The message of the last failure. */
GFE_API const char *gfe_context_error(const gfe_context *ctx);

/* 0, the default, takes every core that the process may use. */
GFE_API void gfe_context_set_threads(gfe_context *ctx, unsigned threads);
/* By default the seed comes from the operating system. Results do not depend on it. */
GFE_API void gfe_context_set_seed(gfe_context *ctx, uint64_t seed);
/* The most bytes to hold at once; 0, the default, is the machine's memory. */
GFE_API void gfe_context_set_memory(gfe_context *ctx, size_t bytes);
/* The most bytes held at once since the last call of this function, or the context's start. */
GFE_API size_t gfe_context_peak_memory(gfe_context *ctx);
/* Reduce every row, not random combinations (with which a call errs with probability < 2^-64).
 * For ideals over Q, prove the result; a warning names one that is only checked at a prime. */
GFE_API void gfe_context_set_exact(gfe_context *ctx, bool exact);
/* Check each result by an independent computation, which a wrong result passes with probability
 * at most 2^-64. A result that fails is withheld, with GFE_ERROR_DEVICE. Over Q, the same
 * warning applies. */
GFE_API void gfe_context_set_verify(gfe_context *ctx, bool verify);
/* Makes the running call, or else the next one, return GFE_INTERRUPTED. Safe in a signal handler
 * and from another thread. */
GFE_API void gfe_context_interrupt(gfe_context *ctx);

typedef enum gfe_event_kind {
    GFE_EVENT_WARNING = 0,
    GFE_EVENT_ROUND = 1,    /* one matrix of a job is done; the figures describe it */
    GFE_EVENT_COUNTERS = 2, /* the totals so far of "gpu" or "cluster"; they replace earlier ones */
    GFE_EVENT_PROGRESS = 3  /* the work that starts or goes on now; the figures say how far it is */
} gfe_event_kind;

typedef struct gfe_figure {
    const char *name; /* names that end in "_s" are times in seconds */
    double value;
} gfe_figure;

/* Valid during the observer's call. Observers must ignore kinds and figures they do not know. */
typedef struct gfe_event {
    gfe_event_kind kind;
    const char *text; /* the warning, or the name of the kind of round or work */
    const gfe_figure *figures;
    size_t figure_count;
} gfe_event;

/* Called on the thread that called the library. */
typedef void gfe_observer(void *user, const gfe_event *event);
GFE_API void gfe_context_set_observer(gfe_context *ctx, gfe_observer *observer, void *user);

/* Receives output piece by piece; returns false to refuse it, which fails the call. */
typedef bool gfe_sink(void *user, const char *bytes, size_t size);

typedef enum gfe_format {
    GFE_FORMAT_TEXT = 0,
    GFE_FORMAT_JSON = 1,
    GFE_FORMAT_MSOLVE = 2,
    GFE_FORMAT_SINGULAR = 3,
    GFE_FORMAT_M2 = 4
} gfe_format;

/* ---- Devices ------------------------------------------------------------------------------ */

/* "auto" (the default), "cpu", "cpu:TIER", "cuda", "cuda:N" or "cuda:N,M,...". A suffix as in
 * "cuda@4G" caps the memory used on each card. "model" works on the CPU and counts what a GPU would
 * do. Work on a card makes it the calling thread's current CUDA device. */
GFE_API gfe_status gfe_context_set_device(gfe_context *ctx, const char *device);
/* The devices that have done the context's work so far, such as "cpu (avx2, 2 threads)". */
GFE_API const char *gfe_context_device(gfe_context *ctx);
/* Lists the processor and the GPUs, or why there are none, as text or JSON. */
GFE_API gfe_status gfe_devices_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                     gfe_format format);
/* Checks each kernel on the chosen devices (under "auto", on all), and writes a report as text or
 * JSON. If a check fails, the report is still whole, and the status is GFE_ERROR_DEVICE. */
GFE_API gfe_status gfe_selftest(gfe_context *ctx, gfe_sink *sink, void *user, gfe_format format);

/* ---- Fields ------------------------------------------------------------------------------- */

/* Objects keep their own copy of the field that they are given. */
typedef struct gfe_field gfe_field;

/* The field with `size` elements: a prime or a prime power below 2^63. Size 0 gives the rationals,
 * of characteristic 0 and degree 1. A function that needs a finite field refuses them. */
GFE_API gfe_status gfe_field_new(gfe_context *ctx, gfe_field **field, uint64_t size);
/* The same from text, such as "101", "25", "5^2", "0" or "Q". */
GFE_API gfe_status gfe_field_parse(gfe_context *ctx, gfe_field **field, const char *text);
GFE_API void gfe_field_free(gfe_field *field);
GFE_API uint64_t gfe_field_size(const gfe_field *field);
GFE_API uint64_t gfe_field_characteristic(const gfe_field *field);
/* The k of F_(p^k). */
GFE_API unsigned gfe_field_degree(const gfe_field *field);
/* An element as text, such as "2*a+1". */
GFE_API gfe_status gfe_element_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                     const gfe_field *field, uint64_t element);
/* The minimal polynomial of a. In a prime field, a is the least primitive root. */
GFE_API gfe_status gfe_modulus_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                     const gfe_field *field);

/* ---- Matrices ----------------------------------------------------------------------------- */

/* For every reader: the path "-" is standard input, gzip is undone, and the format is recognised
 * from the content. A parser takes the same bytes from memory; `name` appears in its messages. */

typedef struct gfe_matrix gfe_matrix;

GFE_API gfe_status gfe_matrix_read(gfe_context *ctx, gfe_matrix **matrix, const char *path,
                                   const gfe_field *field);
GFE_API gfe_status gfe_matrix_parse(gfe_context *ctx, gfe_matrix **matrix, const char *name,
                                    const char *bytes, size_t size, const gfe_field *field);
GFE_API void gfe_matrix_free(gfe_matrix *matrix);
GFE_API size_t gfe_matrix_rows(const gfe_matrix *matrix);
GFE_API size_t gfe_matrix_cols(const gfe_matrix *matrix);

/* GFE_FORMAT_JSON writes an array of rows of strings. Text is in a form that the reader accepts:
 * rows, or Matrix Market for a matrix that is large and sparse, or has no rows or columns. */
GFE_API gfe_status gfe_matrix_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                    const gfe_matrix *matrix, gfe_format format);

/* The integer type of a caller's array. */
typedef enum gfe_type {
    GFE_UINT8 = 1,
    GFE_UINT16 = 2,
    GFE_UINT32 = 4,
    GFE_UINT64 = 8,
    GFE_INT8 = -1,
    GFE_INT16 = -2,
    GFE_INT32 = -4,
    GFE_INT64 = -8
} gfe_type;

/* Packs a caller's array, whose entry (i, j) lies i * row_stride + j * col_stride bytes from
 * `entries`. Over F_p any integer is reduced, over Q it is kept, and over F_(p^k) it must be an
 * element. */
GFE_API gfe_status gfe_matrix_from_array(gfe_context *ctx, gfe_matrix **matrix,
                                         const gfe_field *field, size_t rows, size_t cols,
                                         const void *entries, gfe_type type, ptrdiff_t row_stride,
                                         ptrdiff_t col_stride);
/* The same from compressed sparse rows, counted from 0: row i has the entries offsets[i] to
 * offsets[i + 1] - 1, in any order. Entries in one place are added. */
GFE_API gfe_status gfe_matrix_from_csr(gfe_context *ctx, gfe_matrix **matrix,
                                       const gfe_field *field, size_t rows, size_t cols,
                                       const void *offsets, const void *columns,
                                       gfe_type index_type, const void *values, gfe_type type);
/* These fill a caller's arrays. They refuse Q, and a type too narrow for the field or the shape. */
GFE_API gfe_status gfe_matrix_to_array(gfe_context *ctx, void *entries, gfe_type type,
                                       ptrdiff_t row_stride, ptrdiff_t col_stride,
                                       const gfe_matrix *matrix);
GFE_API gfe_status gfe_matrix_to_csr(gfe_context *ctx, void *offsets, void *columns,
                                     gfe_type index_type, void *values, gfe_type type,
                                     const gfe_matrix *matrix);
GFE_API size_t gfe_matrix_nonzeros(const gfe_matrix *matrix);
/* 0 outside the matrix. Over Q, any entry but 0 gives UINT64_MAX, which is no field's element. */
GFE_API uint64_t gfe_matrix_entry(const gfe_matrix *matrix, size_t row, size_t col);
/* An entry in any field, as text: "100", "2*a+1" or, in lowest terms, "-22/7". */
GFE_API gfe_status gfe_matrix_entry_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                          const gfe_matrix *matrix, size_t row, size_t col);

GFE_API gfe_status gfe_rank(gfe_context *ctx, size_t *rank, const gfe_matrix *matrix);
/* The same without a copy of the matrix, whose entries are unspecified afterwards. */
GFE_API gfe_status gfe_rank_in_place(gfe_context *ctx, size_t *rank, gfe_matrix *matrix);
/* The rows, or the columns, that are independent of those before them: `rank` increasing indices
 * from 0. There must be room for as many as the rank can be. */
GFE_API gfe_status gfe_row_profile(gfe_context *ctx, size_t *rank, size_t *indices,
                                   const gfe_matrix *matrix);
GFE_API gfe_status gfe_column_profile(gfe_context *ctx, size_t *rank, size_t *indices,
                                      const gfe_matrix *matrix);
/* The first needs a finite field; the second gives the determinant in any field, as text. */
GFE_API gfe_status gfe_det(gfe_context *ctx, uint64_t *det, const gfe_matrix *matrix);
GFE_API gfe_status gfe_det_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                 const gfe_matrix *matrix);
/* The non-zero rows of the reduced echelon form. */
GFE_API gfe_status gfe_rref(gfe_context *ctx, gfe_matrix **rref, const gfe_matrix *matrix);
/* A basis of the x with `matrix` x = 0, as the rows of a reduced echelon form. */
GFE_API gfe_status gfe_kernel(gfe_context *ctx, gfe_matrix **kernel, const gfe_matrix *matrix);
/* A singular matrix is GFE_ERROR_INPUT. */
GFE_API gfe_status gfe_inverse(gfe_context *ctx, gfe_matrix **inverse, const gfe_matrix *matrix);
/* The x with a x = b whose free variables are zero. If there is none: GFE_ERROR_INPUT. */
GFE_API gfe_status gfe_linsolve(gfe_context *ctx, gfe_matrix **x, const gfe_matrix *a,
                                const gfe_matrix *b);
GFE_API gfe_status gfe_matrix_mul(gfe_context *ctx, gfe_matrix **product, const gfe_matrix *a,
                                  const gfe_matrix *b);

/* The distinct x^exponent for x other than 0, increasing, as a matrix of one row. */
GFE_API gfe_status gfe_field_powers(gfe_context *ctx, gfe_matrix **powers, const gfe_field *field,
                                    uint64_t exponent);

/* ---- Ideals ------------------------------------------------------------------------------- */

/* A list of polynomials, with their variables and field. */
typedef struct gfe_ideal gfe_ideal;

/* A `field` that is not NULL overrides the file's. */
GFE_API gfe_status gfe_ideal_read(gfe_context *ctx, gfe_ideal **ideal, const char *path,
                                  const gfe_field *field);
GFE_API gfe_status gfe_ideal_parse(gfe_context *ctx, gfe_ideal **ideal, const char *name,
                                   const char *bytes, size_t size, const gfe_field *field);
/* One polynomial from each string, in the variables and the field of `ring`. */
GFE_API gfe_status gfe_ideal_from_strings(gfe_context *ctx, gfe_ideal **ideal,
                                          const gfe_ideal *ring, const char *const *strings,
                                          size_t count);
GFE_API void gfe_ideal_free(gfe_ideal *ideal);
GFE_API const gfe_field *gfe_ideal_field(const gfe_ideal *ideal);
GFE_API size_t gfe_ideal_variable_count(const gfe_ideal *ideal);
GFE_API const char *gfe_ideal_variable(const gfe_ideal *ideal, size_t index);
/* The number of polynomials, and of terms in one of them. */
GFE_API size_t gfe_ideal_size(const gfe_ideal *ideal);
GFE_API size_t gfe_ideal_terms(const gfe_ideal *ideal, size_t polynomial);
/* Returns a term's coefficient (but 0 over Q), and stores one exponent for each variable. */
GFE_API uint64_t gfe_ideal_term(const gfe_ideal *ideal, uint32_t *exponents, size_t polynomial,
                                size_t term);
/* A term's coefficient in any field, as text: "100", "2*a+1" or, in lowest terms, "-22/7". */
GFE_API gfe_status gfe_coefficient_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                         const gfe_ideal *ideal, size_t polynomial, size_t term);
/* GFE_FORMAT_JSON writes an array of strings. */
GFE_API gfe_status gfe_ideal_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                   const gfe_ideal *ideal, gfe_format format);

/* One polynomial, such as x^2*y-3*z, in characters that JSON need not escape. */
GFE_API gfe_status gfe_polynomial_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                        const gfe_ideal *ideal, size_t polynomial);

typedef struct gfe_gb_options {
    size_t size;
    /* "grevlex" (the default), "deglex", "lex", "elim:K" or "weights:W1,W2,...". The first variable
     * is the largest. */
    const char *order;
    /* "auto" (the default); "f4", in the order itself; or "fglm", for lex and dimension 0. */
    const char *method;
    /* Stop before the pairs and generators of a greater degree. For a homogeneous ideal, that gives
     * the elements of the basis up to this degree. */
    uint64_t max_degree;
    bool leading; /* give the leading monomials alone */
} gfe_gb_options;

/* The reduced Groebner basis: monic, by increasing leading monomial, terms in decreasing order. */
GFE_API gfe_status gfe_gb(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                          const gfe_gb_options *options);
/* The Krull dimension and the degree of the leading terms of a basis from gfe_gb. The degree is in
 * decimal and lives as long as the basis. The unit ideal has dimension -1 and degree 0. */
GFE_API gfe_status gfe_basis_dimension(gfe_context *ctx, int64_t *dimension, const char **degree,
                                       gfe_ideal *basis);
/* False for a basis that `max_degree` cut short, and for an ideal that is not from gfe_gb. */
GFE_API bool gfe_ideal_is_basis(const gfe_ideal *ideal);

/* The normal form of each polynomial modulo a basis from gfe_gb, in the same ring. */
GFE_API gfe_status gfe_reduce(gfe_context *ctx, gfe_ideal **normal_forms, const gfe_ideal *basis,
                              const gfe_ideal *polynomials);
/* Textbook division of one polynomial: each term goes to the first divisor that can take it. */
GFE_API gfe_status gfe_divide(gfe_context *ctx, gfe_ideal **quotients, gfe_ideal **remainder,
                              const gfe_ideal *dividend, const gfe_ideal *divisors,
                              const char *order);

/* The matrices of one run of F4. */
typedef struct gfe_trace gfe_trace;

/* gfe_gb by F4 in the order itself, which also records its trace. */
GFE_API gfe_status gfe_gb_learn(gfe_context *ctx, gfe_ideal **basis, gfe_trace **trace,
                                const gfe_ideal *ideal, const gfe_gb_options *options);
/* Repeats the run for other coefficients, in any field, with no pairs and no symbolic work. The
 * result is as certain as gfe_gb's. If the trace does not fit, it returns GFE_OK, `*basis` is NULL
 * and gfe_context_error says why. */
GFE_API gfe_status gfe_gb_replay(gfe_context *ctx, gfe_ideal **basis, gfe_trace *trace,
                                 const gfe_ideal *ideal);
GFE_API void gfe_trace_free(gfe_trace *trace);

/* The distinct zeros of an ideal whose coordinates lie in its field, in increasing order. Over Q,
 * where it must have finitely many complex zeros, also the real ones. */
typedef struct gfe_solutions gfe_solutions;

typedef struct gfe_solve_options {
    size_t size;
    bool count_only;
    size_t precision; /* a real zero's box is at most 2^-precision wide: 64, or up to 2^24 */
} gfe_solve_options;

GFE_API gfe_status gfe_solve(gfe_context *ctx, gfe_solutions **solutions, const gfe_ideal *ideal,
                             const gfe_solve_options *options);
GFE_API void gfe_solutions_free(gfe_solutions *solutions);
/* Their number in decimal, and how many are listed: all, or with `count_only` none. */
GFE_API const char *gfe_solutions_count(const gfe_solutions *solutions);
GFE_API size_t gfe_solutions_listed(const gfe_solutions *solutions);
/* Over Q, as gfe_matrix_entry. */
GFE_API uint64_t gfe_solutions_coordinate(const gfe_solutions *solutions, size_t point,
                                          size_t variable);
/* A point a line, or in JSON an array of arrays of strings. */
GFE_API gfe_status gfe_solutions_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                       const gfe_solutions *solutions, gfe_format format);
/* Over Q, the numbers of real and of complex zeros, rational ones included; otherwise 0. */
GFE_API size_t gfe_solutions_real_count(const gfe_solutions *solutions);
GFE_API size_t gfe_solutions_complex_count(const gfe_solutions *solutions, bool multiplicities);
/* A real zero a line, in decimals that are right to one unit of the last place; or in JSON an array
 * of disjoint boxes, each an array of [lower, upper] fractions. Rational zeros are exact. */
GFE_API gfe_status gfe_real_solutions_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                            const gfe_solutions *solutions, gfe_format format);

/* ---- Modules ------------------------------------------------------------------------------ */

/* A list of vectors of polynomials, all of one length: the generators of a submodule of a free
 * module, or the rows of a matrix. */
typedef struct gfe_module gfe_module;

/* A system with a vector such as [x, y^2-1, 0] for each generator. A system of polynomials gives
 * vectors of length 1. */
GFE_API gfe_status gfe_module_read(gfe_context *ctx, gfe_module **module, const char *path,
                                   const gfe_field *field);
GFE_API gfe_status gfe_module_parse(gfe_context *ctx, gfe_module **module, const char *name,
                                    const char *bytes, size_t size, const gfe_field *field);
/* One vector of that length from each string, in the variables and the field of `ring`. */
GFE_API gfe_status gfe_module_from_strings(gfe_context *ctx, gfe_module **module,
                                           const gfe_ideal *ring, size_t length,
                                           const char *const *strings, size_t count);
/* Cuts a copy of the polynomials into vectors of that length. */
GFE_API gfe_status gfe_module_from_ideal(gfe_context *ctx, gfe_module **module,
                                         const gfe_ideal *entries, size_t length);
GFE_API void gfe_module_free(gfe_module *module);
/* The number of vectors, and of entries in each. */
GFE_API size_t gfe_module_size(const gfe_module *module);
GFE_API size_t gfe_module_length(const gfe_module *module);
/* Entry j of vector i is polynomial i * length + j. They live as long as the module. */
GFE_API const gfe_ideal *gfe_module_entries(const gfe_module *module);
/* GFE_FORMAT_JSON writes an array of rows of strings. GFE_FORMAT_MSOLVE is refused. */
GFE_API gfe_status gfe_module_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                    const gfe_module *module, gfe_format format);

typedef struct gfe_module_options {
    size_t size;
    const char *order; /* of the monomials, as for gfe_gb */
    /* "top" (the default), term over position; or "pot". The first position is the largest. */
    const char *module_order;
    bool leading; /* for gfe_module_gb: give the leading terms alone */
} gfe_module_options;

/* The reduced Groebner basis: monic, by increasing leading term. */
GFE_API gfe_status gfe_module_gb(gfe_context *ctx, gfe_module **basis, const gfe_module *module,
                                 const gfe_module_options *options);
/* The normal forms of vectors modulo the module that `generators` generate. Unless `cofactors` is
 * NULL, it gets a row for each vector: its product with the generators is that vector less its
 * normal form. */
GFE_API gfe_status gfe_module_reduce(gfe_context *ctx, gfe_module **normal_forms,
                                     gfe_module **cofactors, const gfe_module *generators,
                                     const gfe_module *vectors, const gfe_module_options *options);
/* Generators of the rows whose product with `generators` is zero; minimal if those are homogeneous.
 * Of the options, only the weights of an order count: they are the variables' degrees. */
GFE_API gfe_status gfe_syzygies(gfe_context *ctx, gfe_module **syzygies,
                                const gfe_module *generators, const gfe_module_options *options);

/* ---- Hilbert series and resolutions ------------------------------------------------------- */

/* Both are of S/I, for an ideal I of the polynomial ring S whose variables have degree 1. An ideal
 * that is not homogeneous is GFE_ERROR_INPUT; its generators need not be. */
typedef struct gfe_series gfe_series;

typedef enum gfe_series_part {
    GFE_SERIES_NUMERATOR = 0, /* over (1 - t)^variables */
    GFE_SERIES_REDUCED = 1,   /* the numerator over (1 - t)^dimension */
    GFE_SERIES_POLYNOMIAL = 2 /* Hilbert's; it has no coefficients past dimension 1024 */
} gfe_series_part;

GFE_API gfe_status gfe_hilbert(gfe_context *ctx, gfe_series **series, const gfe_ideal *ideal);
GFE_API void gfe_series_free(gfe_series *series);
/* As gfe_basis_dimension gives them. Texts live as long as the series. */
GFE_API int64_t gfe_series_dimension(const gfe_series *series);
GFE_API const char *gfe_series_degree(const gfe_series *series);
/* One more than a part's degree, or 0; and a coefficient, such as "-3" or "7/2". */
GFE_API size_t gfe_series_size(const gfe_series *series, gfe_series_part part);
GFE_API const char *gfe_series_coefficient(const gfe_series *series, gfe_series_part part,
                                           size_t power);

/* The minimal graded free resolution F_0 <- F_1 <- ... */
typedef struct gfe_resolution gfe_resolution;

typedef struct gfe_resolution_options {
    size_t size;
    size_t modules;     /* stop after so many: one more than the length */
    bool residue_field; /* resolve that, over S/I; it needs `modules` */
    bool maps;
} gfe_resolution_options;

GFE_API gfe_status gfe_resolve(gfe_context *ctx, gfe_resolution **resolution,
                               const gfe_ideal *ideal, const gfe_resolution_options *options);
GFE_API void gfe_resolution_free(gfe_resolution *resolution);
/* The number of modules that are not zero, and of rows in the Betti table. */
GFE_API size_t gfe_resolution_size(const gfe_resolution *resolution);
GFE_API size_t gfe_resolution_rows(const gfe_resolution *resolution);
/* How many generators a module has, at most 2^53; and how many of degree `module + row`. */
GFE_API uint64_t gfe_resolution_rank(const gfe_resolution *resolution, size_t module);
GFE_API uint64_t gfe_resolution_betti(const gfe_resolution *resolution, size_t module, size_t row);
/* The image in the module before of each generator, by increasing degree. It lives as long as the
 * resolution. NULL for module 0, or if the maps were not asked for. */
GFE_API const gfe_module *gfe_resolution_map(const gfe_resolution *resolution, size_t module);

/* ---- Operations on ideals ----------------------------------------------------------------- */

/* Each gives a basis as gfe_gb does. Ideals that meet in one call must have the same ring. */

typedef struct gfe_operation_options {
    size_t size;
    const char *order; /* of the result, as for gfe_gb */
    /* The most generators at a step of an intersection of monomial ideals; 0 is 10^6. */
    size_t limit;
    const char *const *names; /* one for each of the ideals, for messages */
} gfe_operation_options;

/* The polynomials of the ideal that are free of the named variables, in the ring of the others. */
GFE_API gfe_status gfe_ideal_eliminate(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                                       const char *const *variables, size_t count,
                                       const gfe_operation_options *options);
GFE_API gfe_status gfe_ideal_intersect(gfe_context *ctx, gfe_ideal **basis,
                                       const gfe_ideal *const *ideals, size_t count,
                                       const gfe_operation_options *options);
/* The quotient, or the saturation, of the first ideal by each of the others in turn. */
GFE_API gfe_status gfe_ideal_quotient(gfe_context *ctx, gfe_ideal **basis,
                                      const gfe_ideal *const *ideals, size_t count,
                                      const gfe_operation_options *options);
GFE_API gfe_status gfe_ideal_saturate(gfe_context *ctx, gfe_ideal **basis,
                                      const gfe_ideal *const *ideals, size_t count,
                                      const gfe_operation_options *options);
/* For each of the polynomials, whether it lies in the ideal or, with `radical`, a power of it. */
GFE_API gfe_status gfe_ideal_contains(gfe_context *ctx, bool *members, const gfe_ideal *ideal,
                                      const gfe_ideal *polynomials, bool radical);

/* The graph of a map given by equations such as x = (1-t^2)/(1+t^2). Its first `*parameters`
 * variables are the parameters and the inverses of the denominators: eliminating them gives the
 * equations of the image. */
GFE_API gfe_status gfe_map_read(gfe_context *ctx, gfe_ideal **graph, size_t *parameters,
                                const char *path, const gfe_field *field);
GFE_API gfe_status gfe_map_parse(gfe_context *ctx, gfe_ideal **graph, size_t *parameters,
                                 const char *name, const char *bytes, size_t size,
                                 const gfe_field *field);

/* ---- Circles ------------------------------------------------------------------------------ */

/* The sphere x1^2 + ... + xn^2 = 1 has 2 to 4096 variables; with 2 it is the circle. */

/* The number of its points, or of those with x1 = x2, in decimal. It is instant in any field. */
GFE_API gfe_status gfe_circle_count_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                          const gfe_field *field, size_t variables, bool diagonal);
GFE_API gfe_status gfe_circle_points(gfe_context *ctx, gfe_solutions **points,
                                     const gfe_field *field, size_t variables);
/* gfe_gb of the sphere and the field equations. What cannot fit in memory is refused at once. */
GFE_API gfe_status gfe_circle_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_field *field,
                                    size_t variables, const gfe_gb_options *options);
/* Counts the pairs of primes p and p + 2 below a bound of at most 2^44, and the siamese ones among
 * them: those with p = 3 modulo 4, whose two circles have equally many points. */
GFE_API gfe_status gfe_twins(gfe_context *ctx, uint64_t *twins, uint64_t *siamese, uint64_t bound);

/* ---- Simplicial complexes ----------------------------------------------------------------- */

typedef struct gfe_complex gfe_complex;

GFE_API gfe_status gfe_complex_read(gfe_context *ctx, gfe_complex **complex, const char *path);
GFE_API gfe_status gfe_complex_parse(gfe_context *ctx, gfe_complex **complex, const char *name,
                                     const char *bytes, size_t size);
GFE_API void gfe_complex_free(gfe_complex *complex);
/* Vertices are numbered from 0. A label is as it was typed; NULL past the last vertex. */
GFE_API size_t gfe_complex_vertex_count(const gfe_complex *complex);
GFE_API const char *gfe_complex_label(const gfe_complex *complex, size_t vertex);
/* The faces as they were given, each increasing. One may be repeated or lie in another. */
GFE_API size_t gfe_complex_facet_count(const gfe_complex *complex);
GFE_API const uint32_t *gfe_complex_facet(const gfe_complex *complex, size_t *size, size_t index);

/* The nerve of the given faces as a family of sets. Its vertices are labelled 1, 2, ... in turn. */
GFE_API gfe_status gfe_complex_nerve(gfe_context *ctx, gfe_complex **nerve,
                                     const gfe_complex *sets);
/* The complex of the cliques of a complex's edges. Those of a dimension above `max_dimension`
 * (SIZE_MAX for none) may be left out. */
GFE_API gfe_status gfe_complex_flag(gfe_context *ctx, gfe_complex **flag, const gfe_complex *graph,
                                    size_t max_dimension);

typedef struct gfe_homology gfe_homology;

typedef struct gfe_betti_options {
    size_t size;
    bool reduced;
    bool cycles, cocycles; /* find representatives of a basis */
    bool by_columns;       /* for gfe_chain_betti */
    size_t dimensions; /* stop after so many, from 0, and build no faces that they do not need */
    const gfe_complex *subcomplex; /* for relative homology; vertices are matched by their labels */
} gfe_betti_options;

/* Over a field, these are the dimensions of the cohomology too. */
GFE_API gfe_status gfe_betti(gfe_context *ctx, gfe_homology **homology, const gfe_complex *complex,
                             const gfe_field *field, const gfe_betti_options *options);
/* One result for each field. They share the work that does not depend on the field. */
GFE_API gfe_status gfe_betti_fields(gfe_context *ctx, gfe_homology **homologies,
                                    const gfe_complex *complex, const gfe_field *const *fields,
                                    size_t count, const gfe_betti_options *options);
/* Of any chain complex. Each row of boundaries[d - 1], or with `by_columns` each column, is the
 * boundary of a cell of dimension d. If a boundary has a boundary: GFE_ERROR_INPUT. */
GFE_API gfe_status gfe_chain_betti(gfe_context *ctx, gfe_homology **homology,
                                   const gfe_matrix *const *boundaries, size_t count,
                                   const gfe_betti_options *options);
GFE_API void gfe_homology_free(gfe_homology *homology);
/* One more than the largest dimension. */
GFE_API size_t gfe_homology_size(const gfe_homology *homology);
GFE_API uint64_t gfe_homology_betti(const gfe_homology *homology, size_t dimension);
GFE_API uint64_t gfe_homology_faces(const gfe_homology *homology, size_t dimension);
/* The rank of the boundary map into a dimension. Torsion there makes it depend on the field. */
GFE_API uint64_t gfe_homology_boundaries(const gfe_homology *homology, size_t dimension);
/* The alternating sum of the faces: the Euler characteristic, unless dimensions were cut off. */
GFE_API int64_t gfe_homology_euler(const gfe_homology *homology);
GFE_API bool gfe_homology_is_cut(const gfe_homology *homology);
/* Representatives, or NULL if they were not asked for: a row for each class of a basis, and a
 * column for each cell. Those of a simplicial complex are over the prime field. */
GFE_API const gfe_matrix *gfe_homology_cycles(const gfe_homology *homology, size_t dimension);
GFE_API const gfe_matrix *gfe_homology_cocycles(const gfe_homology *homology, size_t dimension);
/* Where there are representatives, the increasing vertices of a column's face; otherwise NULL. */
GFE_API const uint32_t *gfe_homology_face(const gfe_homology *homology, size_t dimension,
                                          size_t column);

/* ---- Topological ranking ------------------------------------------------------------------ */

/* The rank of a set of simplices is the change in a Betti number when they, and all the simplices
 * that contain them, are removed. It can be negative. */
typedef struct gfe_ranking gfe_ranking;

/* Receives every set, in lexicographic order and on the calling thread: the simplex_dim + 1
 * vertices of each of its `order` simplices. Returns false to stop, which fails the call. */
typedef bool gfe_ranking_visitor(void *user, const uint32_t *vertices, int64_t rank);

typedef struct gfe_ranking_options {
    size_t size;
    size_t simplex_dim;     /* 0 removes vertices, 1 edges, ... */
    size_t order;           /* the simplices in a set; 1 by default */
    size_t degree;          /* of the homology; 0 counts components */
    size_t top;             /* how many of the highest sets to keep */
    const gfe_field *field; /* F_2 by default */
    gfe_ranking_visitor *visitor;
    void *user;
} gfe_ranking_options;

/* Ranks every set. More than 10^12 of them are refused at once. */
GFE_API gfe_status gfe_rank_removals(gfe_context *ctx, gfe_ranking **ranking,
                                     const gfe_complex *complex,
                                     const gfe_ranking_options *options);
GFE_API void gfe_ranking_free(gfe_ranking *ranking);
GFE_API uint64_t gfe_ranking_sets(const gfe_ranking *ranking);
/* The least and the greatest rank, both 0 if there are no sets, and how many sets have a rank. */
GFE_API int64_t gfe_ranking_min(const gfe_ranking *ranking);
GFE_API int64_t gfe_ranking_max(const gfe_ranking *ranking);
GFE_API uint64_t gfe_ranking_count(const gfe_ranking *ranking, int64_t rank);
/* The top sets, by decreasing rank and then in lexicographic order. A member of one is given by its
 * simplex_dim + 1 vertices, which live as long as the ranking. */
GFE_API size_t gfe_ranking_top_count(const gfe_ranking *ranking);
GFE_API int64_t gfe_ranking_top_rank(const gfe_ranking *ranking, size_t index);
GFE_API const uint32_t *gfe_ranking_top_simplex(const gfe_ranking *ranking, size_t index,
                                                size_t member);

/* ---- Covers and square-free monomial ideals ----------------------------------------------- */

/* Sets of a complex's vertices, in lexicographic order. Each is increasing. */
typedef struct gfe_sets gfe_sets;

GFE_API size_t gfe_sets_count(const gfe_sets *sets);
GFE_API const uint32_t *gfe_sets_vertices(const gfe_sets *sets, size_t *size, size_t index);
GFE_API void gfe_sets_free(gfe_sets *sets);

/* The minimal non-faces. Here and below, a list of more than `limit` sets is refused; 0 is 10^6. */
GFE_API gfe_status gfe_stanley_reisner(gfe_context *ctx, gfe_sets **generators,
                                       const gfe_complex *complex, size_t limit);

typedef struct gfe_vertex_list {
    const uint32_t *vertices;
    size_t count;
} gfe_vertex_list;

typedef struct gfe_cover_options {
    size_t size;
    /* "edges" (the default): a unit in every facet; "buses": one on or next to every vertex. */
    const char *model;
    gfe_vertex_list required, forbidden;
    const gfe_vertex_list *zones; /* each gets a unit */
    size_t zone_count;
    /* Choose the minimum cover that observes the most vertices once these have failed. */
    gfe_vertex_list outage;
    size_t limit;     /* on each list */
    size_t effort;    /* multiplies the work that is tried on a wide network */
    bool list;        /* the minimum covers */
    bool generators;  /* of the cover ideal: the minimal covers */
    bool ranks;       /* the cover rank of each vertex */
    bool skip_counts; /* unless `list` needs them */
} gfe_cover_options;

typedef struct gfe_covers gfe_covers;

GFE_API gfe_status gfe_cover(gfe_context *ctx, gfe_covers **covers, const gfe_complex *network,
                             const gfe_cover_options *options);
GFE_API void gfe_covers_free(gfe_covers *covers);
/* The size of a minimum cover. The other vertices' number is the edge ideal's Krull dimension. */
GFE_API size_t gfe_covers_minimum(const gfe_covers *covers);
/* In decimal; NULL if the network is too wide to count. */
GFE_API const char *gfe_covers_minimum_count(const gfe_covers *covers);
GFE_API const char *gfe_covers_minimal_count(const gfe_covers *covers);
/* One minimum cover, and how many vertices it observes after the outage, if there is one. */
GFE_API bool gfe_covers_has_unit(const gfe_covers *covers, size_t vertex);
GFE_API size_t gfe_covers_observed(const gfe_covers *covers);
/* How much the minimum grows if the vertex is required; -1 if it is forbidden or not ranked. */
GFE_API int gfe_covers_rank(const gfe_covers *covers, size_t vertex);
/* Empty unless they were asked for. They live as long as `covers`. */
GFE_API const gfe_sets *gfe_covers_list(const gfe_covers *covers);
GFE_API const gfe_sets *gfe_covers_generators(const gfe_covers *covers);

/* ---- Long runs ---------------------------------------------------------------------------- */

/* Keeps the state of F4, of homology and of rational jobs in a file, saved every `seconds` (with 0,
 * after every step) and when a call fails or is interrupted. If the file exists, the same calls
 * resume from it. It belongs to the first such call, and one that is damaged or is another job's is
 * refused and left alone. A NULL path ends this. */
GFE_API gfe_status gfe_context_set_checkpoint(gfe_context *ctx, const char *path, double seconds);

/* Processes, its ranks, that make the same calls on the same inputs, share the work, and all get
 * the results. Rank 0 alone reads files and keeps the checkpoint. */
typedef struct gfe_cluster {
    size_t size;
    unsigned rank, ranks;
    unsigned local_rank, local_ranks; /* on this machine */
    void *user;
    /* Every rank calls these alike, with a size of at most 2^30. They return false on failure. */
    bool (*broadcast)(void *user, void *bytes, size_t size); /* from rank 0 */
    /* Gives every rank the `size` bytes at `bytes + r * size` of each rank r. */
    bool (*gather)(void *user, void *bytes, size_t size);
} gfe_cluster;

/* Every rank calls it, once. It gives all one seed, and divides a machine's cores, memory and GPUs
 * among its ranks; later settings must be the same on all. */
GFE_API gfe_status gfe_context_set_cluster(gfe_context *ctx, const gfe_cluster *cluster);
/* While it is alone, a rank's calls are its own. */
GFE_API void gfe_context_set_alone(gfe_context *ctx, bool alone);
/* The cluster's `gather`, of any size, if every rank's status is GFE_OK; otherwise all return the
 * first failure, and the cluster is spent. Each rank must end with this call, at once if another
 * call has failed, or the rest may wait for it for ever. Without a cluster it returns `status`. */
GFE_API gfe_status gfe_cluster_gather(gfe_context *ctx, void *bytes, size_t size,
                                      gfe_status status);
/* The rank of the matrix in a file, its rows and columns, and unless `det` is NULL its determinant.
 * Of a dense matrix, each rank holds only its share of the rows, unless the context verifies. */
GFE_API gfe_status gfe_cluster_rank(gfe_context *ctx, size_t *rank, size_t shape[2], uint64_t *det,
                                    const char *path, const gfe_field *field);

/* ---- Benchmark inputs --------------------------------------------------------------------- */

/* Writes a member of a standard family: the words {"cyclic", "8", "65521"}, for example. */
GFE_API gfe_status gfe_generate(gfe_context *ctx, gfe_sink *sink, void *user,
                                const char *const *words, size_t word_count);

#ifdef __cplusplus
}
#endif

#endif
