# One non-recursive build: each folder adds its part in its own local.am.

AM_CPPFLAGS = -I$(top_srcdir) -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE \
	$(PCSC_CFLAGS) $(XML_CFLAGS) $(YAML_CFLAGS) $(CRYPTO_CFLAGS) $(ZIP_CFLAGS) $(CUNIT_CFLAGS)
AM_CFLAGS = -std=c11 $(WARNING_CFLAGS) $(SANITIZER_FLAGS)

bin_PROGRAMS =
noinst_LIBRARIES =
check_LIBRARIES =
check_PROGRAMS =
TESTS =
EXTRA_DIST = LICENSE README docs

# Upper layers first, as the linker needs them.
LAYERS = $(RUNNER_LAYER) $(REPORTS_LAYER) $(TERMINAL_LAYER) $(LINK_LAYER) $(CARD_LAYER) \
	$(VM_LAYER) $(CODEC_LAYER) lib/bytes/libbytes.a lib/base/libbase.a
LDADD = $(LAYERS) $(PCSC_LIBS) $(XML_LIBS) $(YAML_LIBS) $(CRYPTO_LIBS) $(ZIP_LIBS)

include lib/base/local.am
include lib/bytes/local.am
include lib/codec/local.am
include lib/card/vm/local.am
include lib/card/local.am
include lib/link/local.am
include lib/terminal/local.am
include reports/local.am
include runner/local.am
include fixtures/local.am
include tests/local.am
