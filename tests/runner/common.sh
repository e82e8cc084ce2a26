# shellcheck shell=bash
# For the tests of the program. Source it after tap.sh, or after the rig that brings tap.sh.

# write_case STEP...: case.yaml with one case, whose first step is on line 7.
write_case() {
    printf '%s\n' 'format: 1' 'cases:' '  - id: own' '    title: Own' '    covers: [CRRN1]' \
        '    steps:' >case.yaml
    printf '      - %s\n' "$@" >>case.yaml
}

# write_profile LINE...: card.yaml, which extends the reference profile from line 3 on.
write_profile() {
    printf '%s\n' 'format: 1' 'extends: reference' "$@" >card.yaml
}

# expect_value FILE XPATH VALUE
expect_value() {
    local value
    value=$(xmllint --xpath "string($2)" "$1")
    [[ $value == "$3" ]] || fail "$2 is '$value', expected '$3'"
}

# The lines of a run's output that give a verdict.
verdicts() {
    grep -E '^(PASS|FAIL|SKIP|INCONCLUSIVE|ERROR) ' "$1"
}

# serve: a reference card on loopback for the rest of the test; --card is in CARD.
serve() {
    local line
    mkfifo announcement
    "$SIMPROOF" serve --listen 127.0.0.1:0 >announcement &
    SERVER_PID=$!
    trap 'kill "$SERVER_PID" 2>/dev/null || true' EXIT
    read -r line <announcement
    # shellcheck disable=SC2034 # for the tests
    CARD=tcp:${line##* }
}
