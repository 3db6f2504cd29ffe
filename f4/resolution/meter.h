/* Keeps count of work, so that one method can give way to another. The unit is about a nanosecond
 * on one core, but the count comes from sizes: the same input always takes the same course. */
#ifndef GFE_F4_RESOLUTION_METER_H
#define GFE_F4_RESOLUTION_METER_H

#include "host/base.h"

GFE_BEGIN

typedef struct gfe_meter {
    double spent, due;
    /* Called once `due` is spent, to put that off or to stop the work; NULL stops it. */
    gfe_status (*review)(struct gfe_meter *meter);
    bool is_stopped;
} gfe_meter;

/* Comes before the work where it can. Stopped work unwinds as after a failure, with no message. The
 * meter may be NULL. */
static inline gfe_status gfe_meter_spend(gfe_meter *meter, double work) {
    if (!meter)
        return GFE_OK;
    meter->spent += work;
    if (meter->spent < meter->due)
        return GFE_OK;
    if (meter->review)
        GFE_CHECK(meter->review(meter));
    else
        meter->is_stopped = true;
    return meter->is_stopped ? GFE_ERROR_LIMIT : GFE_OK;
}

GFE_END

#endif
