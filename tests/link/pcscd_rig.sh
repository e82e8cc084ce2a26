# shellcheck shell=bash
# A private pcscd with two virtual slots. A test script sources this first, in place of tap.sh, and
# is then run anew in namespaces that hold no real reader, no other pcscd and no network. Where
# that cannot be done the script ends here, as one failed test that says why.
#
#   rig_start                 starts pcscd, and waits for its empty slots 0 and 1
#   rig_start_without_readers
#   ${RIG_ADDRESS[SLOT]}      the HOST:PORT that a card connects to
#   ${RIG_READER[SLOT]}       the reader's name
#   rig_spawn COMMAND...      runs it in the background, and leaves its id in RIG_PID
#   rig_end PID               ends one such process; the end of the test ends the rest, pcscd too
#   rig_wait_for_card [SLOT]  and rig_wait_for_no_card; the slot is 0 unless given
#   rig_hold_card [SLOT]      holds the card from another process, whose id is in RIG_PID
#
# The rig takes over the EXIT trap of a test that calls any of these.

# shellcheck source=tests/support/tap.sh
source "$SIMPROOF_SOURCE/tests/support/tap.sh"

readonly RIG_HOME=/run/simproof-rig
readonly RIG_TOOL=$SIMPROOF_BUILD/tests/link/rig_tool
readonly RIG_PORT=35963
# shellcheck disable=SC2034 # for the scripts that source this
readonly RIG_ADDRESS=("127.0.0.1:$RIG_PORT" "127.0.0.1:$((RIG_PORT + 1))")
readonly RIG_READER=("Virtual PCD 00 00" "Virtual PCD 00 01")
readonly RIG_PATIENCE_SECONDS=60
PATH=$PATH:/usr/sbin:/sbin
rig_pids=()

rig_give_up() {
    printf '# %s\n' "$@"
    echo "not ok 1 - the private pcscd cannot be set up: $1"
    echo "1..1"
    exit 1
}

rig_enter() {
    local program folder driver='' refusal
    local unshare=(unshare --net --mount --pid --fork --kill-child --mount-proc)
    local as_root=(--user --map-root-user)
    for program in pcscd unshare ip mount; do
        command -v "$program" >/dev/null ||
            rig_give_up "$program is not installed" "./bootstrap check installs it."
    done
    for folder in /usr/{,local/}lib{,64}/pcsc/drivers/serial; do
        [[ -f $folder/libifdvpcd.so ]] && driver=$folder/libifdvpcd.so
    done
    [[ -n $driver ]] ||
        rig_give_up "vsmartcard-vpcd is not installed" "./bootstrap check installs it."

    # Root can have the other namespaces without a user namespace.
    if "${unshare[@]}" "${as_root[@]}" ip link set lo up 2>/dev/null; then
        unshare+=("${as_root[@]}")
    elif ! refusal=$("${unshare[@]}" ip link set lo up 2>&1); then
        rig_give_up "namespaces are not available" "${refusal//$'\n'/ }" \
            "Run the tests as root (in a container: with CAP_SYS_ADMIN and CAP_NET_ADMIN)," \
            "or allow unprivileged user namespaces."
    fi
    exec "${unshare[@]}" "$BASH" "$SIMPROOF_SOURCE/tests/link/pcscd_isolate.sh" \
        "$RIG_HOME" "$driver" "$BASH" "$0" "$@"
}

rig_spawn() {
    "$@" &
    RIG_PID=$!
    rig_pids+=("$RIG_PID")
    trap rig_end_all EXIT
}

rig_end() {
    kill -KILL "$1" 2>/dev/null || true
    wait "$1" 2>/dev/null || true
}

rig_end_all() {
    local pid
    for pid in "${rig_pids[@]}"; do
        rig_end "$pid"
    done
    rm -f /run/pcscd/*
}

# Until a line of the listing of readers, or of the complaint in its place, starts with the text.
rig_wait_for() {
    local listing deadline=$((SECONDS + RIG_PATIENCE_SECONDS))
    while listing=$("$RIG_TOOL" readers 2>&1) || true; [[ $'\n'$listing != *$'\n'"$1"* ]]; do
        ((SECONDS < deadline)) || fail "waited in vain for: $1"$'\n'"$listing"
        sleep 0.05
    done
}

rig_wait_for_card() {
    rig_wait_for "${RIG_READER[${1-0}]}: card"
}

rig_wait_for_no_card() {
    rig_wait_for "${RIG_READER[${1-0}]}: empty"
}

rig_hold_card() {
    rig_spawn "$RIG_TOOL" hold "${RIG_READER[${1-0}]}"
    rig_wait_for "${RIG_READER[${1-0}]}: in use"
}

# Reads the configuration of the readers from its input.
rig_start_pcscd() {
    local folder options=()
    folder=$(mktemp -d)
    cat >"$folder/readers"
    # Newer versions ask polkit, which cannot be reached from here.
    [[ $(pcscd --help 2>&1) != *--disable-polkit* ]] || options+=(--disable-polkit)
    rig_spawn pcscd --foreground --config "$folder" "${options[@]}"
}

rig_start() {
    rig_start_pcscd <<END
FRIENDLYNAME "Virtual PCD"
DEVICENAME /dev/null:$RIG_PORT
LIBPATH $RIG_HOME/libifdvpcd.so
CHANNELID $RIG_PORT
END
    rig_wait_for_no_card 0
    rig_wait_for_no_card 1
}

rig_start_without_readers() {
    rig_start_pcscd <<<"# none"
    rig_wait_for "no reader"
}

# The mark lies on a file system that only the rig's mount namespace has.
[[ -e $RIG_HOME/inside ]] || rig_enter "$@"
