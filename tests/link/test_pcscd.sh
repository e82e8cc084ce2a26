#!/usr/bin/env bash
# The PC/SC link and the server, on either side of a real pcscd.
# shellcheck disable=SC2317 # run_tests calls the tests by name

# On its first run, outside the rig, the script sets what the rig has to take away.
[[ -e /run/simproof-rig ]] || export PCSCLITE_CSOCK_NAME=/nonexistent LIBPCSCLITE_DELEGATE=none

# shellcheck source=tests/link/pcscd_rig.sh
source "$SIMPROOF_SOURCE/tests/link/pcscd_rig.sh"

# insert_card [SLOT [ATR]]: the card of fake_card.h.
insert_card() {
    rig_spawn "$RIG_TOOL" card "${RIG_ADDRESS[${1-0}]}" "${@:2}"
    rig_wait_for_card "${1-0}"
}

expect_lines() {
    diff <(printf '%s\n' "$@") stdout
}

# Keeps a link open while the test does other things.
open_link() {
    coproc LINK { "$RIG_TOOL" talk 2>link_error; }
    link_pid=$!
    exec {to_link}>&"${LINK[1]}" {from_link}<&"${LINK[0]}"
    expect_step reset "T=0 3B021450"
}

expect_step() {
    local line
    echo "$1" >&"$to_link"
    read -r line <&"$from_link"
    [[ $line == "$2" ]] || fail "$1 gave $line, expected $2: $(<link_error)"
}

test_the_rig_has_no_way_to_a_real_reader() {
    [[ $(echo /dev/*) == "$(echo /dev/{fd,full,null,random,shm,stderr,stdin,stdout,urandom,zero})" ]]
    [[ $(echo /run/*) == "/run/pcscd /run/simproof-rig" ]]
    for folder in /run/pcscd /sys/bus /sys/class /usr/lib/pcsc /etc/reader.conf.d; do
        [[ ! -d $folder || -z $(ls -A "$folder") ]] || fail "$folder is not hidden"
    done
    [[ $(ip -brief link show up | cut -d ' ' -f 1) == lo ]]
    env >environment
    expect_no_text environment PCSCLITE_
}

test_commands_reach_the_card_and_a_reset_starts_it_afresh() {
    rig_start
    insert_card
    expect_exit 0 "$RIG_TOOL" talk <<<$'reset\nA0A40000023F00\nA0F2000016\nreset\nA0F2000016'
    expect_lines "T=0 3B021450" 01A0A40000023F009000 02A0F20000169000 \
        "T=0 3B021450" 01A0F20000169000
}

test_the_longest_command_passes_whole() {
    local command
    command=80E80000FF$(printf '%02X' {1..255})
    rig_start
    insert_card
    expect_exit 0 "$RIG_TOOL" talk <<<$'reset\n'"$command"
    expect_lines "T=0 3B021450" "01${command}9000"
}

test_a_card_gets_the_protocol_that_it_offers_first() {
    rig_start
    insert_card 0 3B80800101
    insert_card 1 3B800181
    expect_exit 0 "$RIG_TOOL" talk "00 00" <<<$'reset\n00F2000000'
    expect_lines "T=0 3B80800101" 0100F20000009000
    expect_exit 0 "$RIG_TOOL" talk "00 01" <<<$'reset\n00F2000000'
    expect_lines "T=1 3B800181" 0100F20000009000
}

test_one_card_is_found_and_two_are_not_guessed_between() {
    rig_start
    insert_card 1
    expect_exit 0 "$RIG_TOOL" readers
    expect_lines "Virtual PCD 00 00: empty" "Virtual PCD 00 01: card, ATR 3B021450"
    expect_exit 0 "$RIG_TOOL" talk <<<reset
    insert_card 0
    expect_exit 1 "$RIG_TOOL" talk <<<reset
    expect_text stderr "several readers hold a card"
    expect_text stderr "Virtual PCD 00 01: card"
}

test_no_pcscd_has_its_message() {
    expect_exit 1 "$RIG_TOOL" talk <<<reset
    expect_text stderr "pcscd is not running"
    expect_text stderr "systemctl start pcscd"
}

test_no_reader_has_its_message() {
    rig_start_without_readers
    expect_exit 1 "$RIG_TOOL" talk <<<reset
    expect_text stderr "no reader is connected. Plug one in"
}

test_no_card_has_its_message() {
    rig_start
    expect_exit 1 "$RIG_TOOL" talk <<<reset
    expect_text stderr "no card is in any reader. Insert one"
    expect_exit 1 "$RIG_TOOL" talk "00 01" <<<reset
    expect_text stderr "Virtual PCD 00 01: no card is in the reader. Insert one"
}

test_a_held_card_has_its_message_until_it_is_let_go() {
    rig_start
    insert_card
    rig_hold_card 0
    expect_exit 1 "$RIG_TOOL" talk <<<reset
    expect_text stderr "another program holds the card. Close that program"
    rig_end "$RIG_PID"
    rig_wait_for_card
    expect_exit 0 "$RIG_TOOL" talk <<<reset
}

test_an_open_link_keeps_other_programs_out() {
    rig_start
    insert_card
    open_link
    expect_exit 1 timeout "$RIG_PATIENCE_SECONDS" "$RIG_TOOL" hold "${RIG_READER[0]}"
    expect_text stderr "another program holds the card"
    expect_step A0F2000000 01A0F20000009000
}

test_a_card_that_leaves_during_a_command_counts_as_pulled() {
    rig_start
    insert_card
    expect_exit 1 "$RIG_TOOL" talk <<<$'reset\nFF00000000'
    expect_text stderr "the card was pulled out"
}

test_a_card_that_never_answers_is_given_up() {
    rig_start
    insert_card
    open_link
    expect_step impatient ok
    kill -STOP "$RIG_PID"
    expect_step A0F2000000 failed
    wait "$link_pid" || true
    diff - link_error <<END
Virtual PCD 00 00: no answer within 0.2 s. Take the card out and insert it again
END
}

test_a_reset_does_not_go_on_with_a_swapped_card() {
    rig_start
    insert_card
    open_link
    rig_end "$RIG_PID"
    rig_wait_for_no_card
    rig_spawn "$RIG_TOOL" card "${RIG_ADDRESS[0]}"
    # pcscd still counts the open link as a user of the slot.
    rig_wait_for "${RIG_READER[0]}: in use"
    expect_step reset failed
    wait "$link_pid" || true
    expect_text link_error "the card was pulled out"
}

run_tests "$@"
