#include <signal.h>
#include <string.h>

#include "lib/base/file.h"
#include "lib/link/pcsc.h"
#include "lib/link/tcp.h"
#include "reports/junit.h"
#include "reports/printable.h"
#include "runner/commands/commands.h"
#include "runner/commands/reference.h"
#include "runner/suite_run.h"

struct card_choice {
    struct link *(*open)(const char *where, struct error *error); /* NULL: the reference card */
    const char *where;
};

/* The one mutable global: a signal handler has no other place to write to. */
static volatile sig_atomic_t signalled;

static void note_signal(int number)
{
    (void)number;
    signalled = 1;
}

static bool was_interrupted(void)
{
    return signalled != 0;
}

/* The first signal ends the run in good order, and the second at once. */
static void catch_signals(void)
{
    struct sigaction action = {.sa_flags = (int)(SA_RESTART | SA_RESETHAND)};
    action.sa_handler = note_signal;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGHUP, &action, NULL);
    /* A reader of our output that has left must not keep the card from being cleaned up. */
    signal(SIGPIPE, SIG_IGN);
}

static bool read_card_choice(const struct options *options, struct card_choice *choice,
                             struct error *error)
{
    const char *card = options_value(options, OPTION_CARD);
    const char *via = options_value(options, OPTION_VIA);
    *choice = (struct card_choice){0};
    if (via != NULL && strcmp(via, "ota") != 0) {
        return FAIL(error, "--via: this version sends management commands by `ota` only");
    }
    if (card == NULL || strcmp(card, "model") == 0) {
        return true;
    }
    const char *where = strchr(card, ':') != NULL ? strchr(card, ':') + 1 : "";
    if (strcmp(card, "pcsc") == 0 || strncmp(card, "pcsc:", strlen("pcsc:")) == 0) {
        *choice = (struct card_choice){pcsc_link_open, where};
    } else if (strncmp(card, "tcp:", strlen("tcp:")) != 0) {
        return FAIL(error, "--card must be model, pcsc, pcsc:READER or tcp:HOST:PORT, not `%s`",
                    card);
    } else if (!address_check(where, ADDRESS_TO_CONNECT, error)) {
        return FAIL(error, "--card: %s", error->message);
    } else {
        *choice = (struct card_choice){tcp_link_open, where};
    }
    if (options->values[OPTION_DEFECT].count + options->values[OPTION_VARIATION].count > 0) {
        return FAIL(error, "--defect and --variation change the reference card; give them to "
                           "`simproof serve`, or use --card model");
    }
    return options_value(options, OPTION_PROFILE) != NULL ||
           FAIL(error, "--card %s needs --profile, since no key is ever tried by default", card);
}

static enum exit_code run_and_report(const struct options *options,
                                     const struct workspace *workspace, struct link *link,
                                     struct error *error)
{
    const char *junit = options_value(options, OPTION_JUNIT);
    const struct console console =
        console_on(stdout, options_value(options, OPTION_VERBOSE) != NULL);
    struct text arguments = {0};
    options_repeat(&arguments, options,
                   OPTION(CARD) | OPTION(PROFILE) | OPTION(VIA) | OPTION(DEFECT) |
                       OPTION(VARIATION) | OPTION(PATHS));
    const struct run_plan plan = {workspace, &console, text_string(&arguments), was_interrupted,
                                  junit != NULL || console.verbose};
    struct run_result run;
    suite_run_begin(&plan, &run);
    if (link != NULL) {
        catch_signals();
        suite_run(&plan, link, &run);
        link->close(link);
        console_finish(&console, &run);
    } else {
        suite_run_abandon(&run, error->message);
    }
    if (run.cut_short != NULL) {
        printable_print(stderr, "simproof: %s\n", run.cut_short);
    }
    *error = (struct error){0};
    const enum exit_code code = junit == NULL || junit_write(&run, junit, error)
                                    ? run_result_exit_code(&run)
                                    : EXIT_NO_VERDICT;
    run_result_free(&run);
    text_free(&arguments);
    return code;
}

enum exit_code command_run(const struct options *options, struct workspace *workspace,
                           struct error *error)
{
    const char *junit = options_value(options, OPTION_JUNIT);
    struct card_choice choice;
    if (!read_card_choice(options, &choice, error) || !workspace_load(workspace, options, error) ||
        (junit != NULL && !file_check_replaceable(junit, error))) {
        return EXIT_BAD_INPUT;
    }
    if (choice.open != NULL) {
        return run_and_report(options, workspace, choice.open(choice.where, error), error);
    }
    reference_unpin(workspace);
    struct link *link = reference_open(workspace, options, error);
    return link != NULL ? run_and_report(options, workspace, link, error) : EXIT_BAD_INPUT;
}
