#include "lib/link/pcsc.h"
#include "reports/printable.h"
#include "runner/commands/commands.h"

enum exit_code command_readers(const struct options *options, struct workspace *workspace,
                               struct error *error)
{
    (void)options, (void)workspace;
    struct pcsc_readers readers;
    struct text lines = {0};
    if (!pcsc_readers_list(&readers, error)) {
        return EXIT_NO_VERDICT;
    }
    pcsc_readers_format(&lines, &readers);
    printable_print(stdout, "%s", text_string(&lines));
    text_free(&lines);
    pcsc_readers_free(&readers);
    return EXIT_PASSED;
}
