#!/usr/bin/env bash
# shellcheck source=tests/support/tap.sh
source "$SIMPROOF_SOURCE/tests/support/tap.sh"

test_cref_still_gives_the_recorded_answers() {
    if [[ -z ${JAVACARD_KIT-} ]] || ! command -v qemu-i386; then
        skip "outside tool: cref needs JAVACARD_KIT and qemu-i386"
    fi
    local transcript
    for transcript in "$SIMPROOF_SOURCE"/tests/vm/transcripts/*.txt; do
        sed 's/ = [0-9A-F]*/ = 0000/' "$transcript" >again.txt
        "$SIMPROOF_SOURCE/tests/vm/record-on-cref" again.txt
        diff "$transcript" again.txt
    done
}

run_tests "$@"
