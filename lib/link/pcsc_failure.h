/* The return codes of PC/SC, as a cause and a remedy. */
#ifndef SIMPROOF_LINK_PCSC_FAILURE_H
#define SIMPROOF_LINK_PCSC_FAILURE_H

#include <winscard.h>

#include "lib/base/error.h"

/* `reader` is NULL where none is concerned. */
void pcsc_failure_explain(LONG code, const char *reader, struct error *error);

/* Whether the code is success. If not, it is explained. */
static inline bool pcsc_succeeded(LONG code, const char *reader, struct error *error)
{
    if (code != SCARD_S_SUCCESS) {
        pcsc_failure_explain(code, reader, error);
        return false;
    }
    return true;
}

#endif
