/* What `devices` and `selftest` both print: the machine's processor and cards. */
#ifndef GFE_DEVICE_SELECT_REPORT_H
#define GFE_DEVICE_SELECT_REPORT_H

#include "device/select/devices.h"
#include "host/io/writer.h"

typedef struct gfe_survey {
    gfe_devices *devices;
    gfe_writer out;
    bool json;
    const gfe_plugin *plugin;
    int cards;
} gfe_survey;

/* Writes the list; as JSON, into an object that stays open. After a success, close the writer. */
gfe_status gfe_survey_open(gfe_context *ctx, gfe_survey *survey, gfe_sink *sink, void *user,
                           gfe_format format);

/* For at most a line. */
void gfe_survey_print(gfe_survey *survey, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
