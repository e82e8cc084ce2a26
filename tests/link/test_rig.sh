#!/usr/bin/env bash
# What pcscd_rig.sh does on machines that refuse namespaces, played by an unshare that refuses.
# shellcheck disable=SC2317 # run_tests calls the tests by name

# shellcheck source=tests/support/tap.sh
source "$SIMPROOF_SOURCE/tests/support/tap.sh"

# refuse OPTION: unshare fails whenever it is given that option.
refuse() {
    mkdir bin
    cat >bin/unshare <<END
#!$BASH
[[ " \$* " == *" $1 "* ]] || exec '$(command -v unshare)' "\$@"
echo "unshare: unshare failed: Operation not permitted" >&2
exit 1
END
    chmod +x bin/unshare
}

run_isolation_test() {
    PATH=$PWD/bin:$PATH "$@" "$SIMPROOF_SOURCE/tests/link/test_pcscd.sh" the_rig_has_no_way
}

test_root_is_as_well_isolated_without_a_user_namespace() {
    local become_root=("$(command -v unshare)" --user --map-root-user)
    ! unshare --net --mount true 2>/dev/null || become_root=()
    refuse --user
    expect_exit 0 run_isolation_test "${become_root[@]}"
    expect_text stdout "ok 1 - the_rig_has_no_way_to_a_real_reader"
}

test_without_namespaces_no_test_runs_and_the_cause_is_named() {
    refuse --net
    expect_exit 1 run_isolation_test
    expect_text stdout "not ok 1 - the private pcscd cannot be set up: namespaces are not available"
    expect_text stdout "Operation not permitted"
    expect_text stdout "Run the tests as root"
    expect_no_text stdout the_rig_has_no_way
}

run_tests "$@"
