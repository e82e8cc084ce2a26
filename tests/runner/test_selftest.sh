#!/usr/bin/env bash
# The suite against each defect and each legal variation of the reference card.
# shellcheck disable=SC2016 # $ and backquotes are for simproof
# shellcheck source=tests/support/tap.sh
source "$SIMPROOF_SOURCE/tests/support/tap.sh"
# shellcheck source=tests/runner/common.sh
source "$SIMPROOF_SOURCE/tests/runner/common.sh"

test_every_defect_is_caught_with_no_false_alarm() {
    expect_exit 0 "$SIMPROOF" selftest
    local count
    count=$("$SIMPROOF" list --defects | wc -l)
    expect_text stdout "$count of $count defects caught, 0 false alarms"
}

test_a_defect_that_no_case_of_its_requirement_fails_on_is_missed() {
    local defect
    defect=$("$SIMPROOF" list --defects | awk '$2 == "CRRP5" && !n++ {print $1}')
    expect_exit 0 "$SIMPROOF" selftest --only CRRP5 --defect "$defect"
    sed 's/covers: \[CRRP5\]/covers: [CRRP7]/' "$SIMPROOF_SOURCE/testcases/install/CRRP5.yaml" >case.yaml
    expect_exit 1 "$SIMPROOF" selftest case.yaml --defect "$defect"
    expect_text stdout MISSED
}

test_a_case_that_demands_too_much_is_a_false_alarm() {
    write_case '{install: a, expect: {sw: 9000}}'
    expect_exit 1 "$SIMPROOF" selftest case.yaml
    expect_text stdout 'FALSE ALARM'
    grep -q '^quiet  *(the card as it is)' stdout
}

run_tests "$@"
