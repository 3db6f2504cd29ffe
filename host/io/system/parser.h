/* Reads polynomials, and field elements as polynomials in no variable.
 *
 *   equation = sum [("=" | "==") sum]
 *   sum      = product {("+" | "-") product}
 *   product  = factor {["*" | "/"] factor}     no sign only as in 2x, x^2y or (x+1)(y+1)
 *   factor   = {"+" | "-"} (number | name | "(" sum ")") [("^" | "**") integer | superscript]
 */
#ifndef GFE_HOST_IO_SYSTEM_PARSER_H
#define GFE_HOST_IO_SYSTEM_PARSER_H

#include "host/io/system/terms.h"
#include "host/io/text/text.h"

GFE_BEGIN

enum {
    GFE_MAX_NESTING = 1000,
    GFE_NAME_ROOM = 32
};

/* Gives the variable that stands for the inverse of the name or group from `begin` to `end`. */
typedef gfe_status gfe_inverter(void *user, uint32_t *variable, const char *begin, const char *end);

typedef struct gfe_parser {
    const gfe_text *text;
    const char *at;
    const char *end;     /* if not NULL, nothing from here on is read */
    bool lines_separate; /* outside parentheses, a line end after an operand ends the polynomial */
    unsigned depth;
    gfe_interner variables;
    char generator[GFE_NAME_ROOM];
    gfe_terms terms;
    gfe_inverter *invert; /* NULL if denominators must be constants */
    void *invert_user;
} gfe_parser;

/* The field and the variables are those of `ring`. Clear after a failure too. */
gfe_status gfe_parser_init(gfe_parser *parser, const gfe_text *text, const gfe_ideal *ring);
void gfe_parser_clear(gfe_parser *parser);

/* Appends the equation at `parser->at` to the ideal, and stops at the first token after it. */
gfe_status gfe_parse_polynomial(gfe_parser *parser, gfe_ideal *ideal);
/* Appends u q - 1, for the variable u that `invert` gave for the denominator q. */
gfe_status gfe_parse_inverse(gfe_parser *parser, gfe_ideal *ideal, uint32_t variable,
                             const char *begin, const char *end);
/* The text from `begin` to `end` is an integer, a fraction or a polynomial in the generator. Over
 * Q, the element is an index into `terms.scalars.pool`, until the next call. */
gfe_status gfe_parse_element(gfe_parser *parser, uint64_t *element, const char *begin,
                             const char *end);

/* The two parts of a system. The first gives a ring its variables and field, and says where the
 * polynomials begin; the second reads them from `parser->at` to the end. */
gfe_status gfe_parse_ring(const gfe_text *text, gfe_ideal *ring, const char **rest,
                          const gfe_field *override);
gfe_status gfe_parse_polynomials(gfe_parser *parser, gfe_ideal *ideal);

/* Appends the one polynomial in `string` to the ideal; `name` appears in messages. */
gfe_status gfe_ideal_add_text(gfe_context *ctx, gfe_ideal *ideal, const char *name,
                              const char *string);

/* Stores the first of stem, stem1, stem2, ... that is no variable of `ring`. */
void gfe_unused_name(char name[GFE_NAME_ROOM], const gfe_ideal *ring, const char *stem);
/* The generator of F_(p^k) is "a", or "alpha" in a ring that has a variable a. */
void gfe_generator_name(char name[GFE_NAME_ROOM], const gfe_ideal *ring);

GFE_END

#endif
