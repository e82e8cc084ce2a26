/* JUnit XML in the shape that fits both Jenkins' and Surefire's schema. */
#ifndef SIMPROOF_REPORTS_JUNIT_H
#define SIMPROOF_REPORTS_JUNIT_H

#include "lib/base/error.h"
#include "reports/result.h"

/* Replaces the file whole, or leaves it as it was. */
bool junit_write(const struct run_result *run, const char *path, struct error *error);

#endif
