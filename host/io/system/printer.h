/* Writes polynomials. Each monomial's text is made once, so a term costs a number and a copy. */
#ifndef GFE_HOST_IO_SYSTEM_PRINTER_H
#define GFE_HOST_IO_SYSTEM_PRINTER_H

#include "host/io/system/parser.h"
#include "host/io/writer.h"

GFE_BEGIN

typedef struct gfe_printer {
    const gfe_ideal *ideal;
    const gfe_ideal *ring; /* gives the variables their names */
    bool spelled_out;      /* as msolve does: 1*x^1+100*y^1, where people write x-y */
    bool integral;         /* as msolve does over Q: 3*x-2*y for x-2/3*y */
    char generator[GFE_NAME_ROOM];
    const gfe_module *module; /* whose entries the ideal is, or NULL */
    size_t *offsets;          /* of each monomial's text, such as "*x^2*y", in `texts` */
    char *texts;
} gfe_printer;

/* Clear the printer after a failure too. */
gfe_status gfe_printer_init(gfe_context *ctx, gfe_printer *printer, const gfe_ideal *ideal,
                            const gfe_ideal *ring, bool as_msolve);
void gfe_printer_clear(gfe_printer *printer);

void gfe_print_polynomial(gfe_writer *writer, const gfe_printer *printer, size_t polynomial);
/* Over a finite field, a polynomial's terms `from` to `end` - 1, counted through the ideal. */
void gfe_print_terms(gfe_writer *writer, const gfe_printer *printer, size_t polynomial, size_t from,
                     size_t end);
/* All the polynomials, with a separator between them. */
void gfe_print_list(gfe_writer *writer, const gfe_printer *printer, const char *separator);

GFE_END

#endif
