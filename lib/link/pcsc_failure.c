#include "lib/link/pcsc_failure.h"

#include <inttypes.h>
#include <stddef.h>

static const char *explanation_of(LONG code)
{
    switch (code) {
    case SCARD_E_NO_SERVICE:
    case SCARD_E_SERVICE_STOPPED:
        return "pcscd is not running. Install the package pcscd, and start it with "
               "`sudo systemctl start pcscd`";
    case SCARD_W_SECURITY_VIOLATION:
        return "pcscd refuses this user. Work in a local session, or add a polkit rule for "
               "org.debian.pcsc-lite.access_pcsc and access_card";
    case SCARD_E_NO_READERS_AVAILABLE:
        return "no reader is connected. Plug one in, and check that its driver is installed "
               "(libccid for most USB readers)";
    case SCARD_E_UNKNOWN_READER:
    case SCARD_E_READER_UNAVAILABLE:
        return "the reader is gone or does not respond. Plug it in again";
    case SCARD_E_NO_SMARTCARD:
        return "no card is in the reader. Insert one";
    case SCARD_E_SHARING_VIOLATION:
        return "another program holds the card. Close that program; if it is GnuPG, run "
               "`gpgconf --kill scdaemon`";
    case SCARD_W_UNRESPONSIVE_CARD:
    case SCARD_W_UNPOWERED_CARD:
        return "the card is mute. Check that it lies the right way round and that its contacts "
               "are clean";
    case SCARD_E_PROTO_MISMATCH:
    case SCARD_W_UNSUPPORTED_CARD:
        return "the reader and the card agree on neither T=0 nor T=1. Try another reader";
    case SCARD_W_REMOVED_CARD:
        return "the card was pulled out. Insert it and start again";
    case SCARD_W_RESET_CARD:
        return "the card was reset unasked. Close other smart-card programs and start again";
    case SCARD_E_NOT_TRANSACTED:
    case SCARD_F_COMM_ERROR:
        return "the exchange with the card broke off. Check the card's contacts and the reader's "
               "cable";
    default:
        return NULL;
    }
}

void pcsc_failure_explain(LONG code, const char *reader, struct error *error)
{
    const char *explanation = explanation_of(code);
    if (explanation != NULL) {
        error_set(error, "%s", explanation);
    } else {
        error_set(error, "PC/SC error %08" PRIX32 ": %s The log of pcscd may say more",
                  (uint32_t)code, pcsc_stringify_error(code));
    }
    if (reader != NULL) {
        error_set(error, "%s: %s", reader, error->message);
    }
}
