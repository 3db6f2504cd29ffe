/* Vectors of polynomials, such as [x, y^2-1, 0], where a system has its polynomials. */
#ifndef GFE_HOST_IO_MODULE_VECTORS_H
#define GFE_HOST_IO_MODULE_VECTORS_H

#include "host/ideal/module.h"
#include "host/io/system/printer.h"

GFE_BEGIN

/* Whether vectors start here. One pair of brackets that no comma follows is a list of polynomials,
 * as in msolve's output. */
bool gfe_starts_vectors(const char *at);
/* Appends the entries of all vectors up to the end of the text, and gives their one length. A NULL
 * `length` stands for a caller that takes an ideal, and no length but 1. */
gfe_status gfe_parse_vectors(gfe_parser *parser, gfe_ideal *entries, size_t *length);

/* Those of `printer->module`, as GFE_FORMAT_TEXT has them, or the other format's list of them. */
void gfe_print_vectors(gfe_writer *writer, const gfe_printer *printer, gfe_format format);

/* The reader and the writer of systems, for a module too. Without one, the last argument is NULL.
 */
gfe_status gfe_system_read(gfe_context *ctx, gfe_ideal **ideal, const gfe_input *input,
                           const gfe_field *override, size_t *length);
gfe_status gfe_system_write(gfe_context *ctx, gfe_sink *sink, void *user, const gfe_ideal *ideal,
                            gfe_format format, const gfe_module *module);

GFE_END

#endif
