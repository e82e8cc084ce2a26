#include "lib/codec/status_word.h"

enum {
    SW1_ERROR_FIRST = 0x64,
    SW1_ERROR_LAST = 0x6F,
    SW1_SIM_REFERENCING_ERROR = 0x94,
    SW1_SIM_SECURITY_ERROR = 0x98,
    SW_SIM_MEMORY_PROBLEM = 0x9240,
};

bool sw_is_success(uint16_t sw)
{
    const uint8_t sw1 = sw1_of(sw);
    return sw == SW_OK || sw1 == SW1_PROACTIVE_PENDING || sw1 == SW1_DATA_WAITING ||
           sw1 == SW1_SIM_DATA_WAITING;
}

bool sw_is_error(uint16_t sw)
{
    const uint8_t sw1 = sw1_of(sw);
    return (sw1 >= SW1_ERROR_FIRST && sw1 <= SW1_ERROR_LAST) || sw == SW_SIM_MEMORY_PROBLEM ||
           sw1 == SW1_SIM_REFERENCING_ERROR || sw1 == SW1_SIM_SECURITY_ERROR;
}
