format: 1
shared:
  - &none_left {result: ToolkitException.NO_TIMER_AVAILABLE}
  - &no_more {ask: {applet: first, call: allocate-timer}, expect: *none_left}
  - &held Other applets hold too many timers for this case.

cases:
  - id: CRRP5-too-many
    title: More than eight timers get 6A80
    covers: [CRRP5]
    for: {count: [9, 10, 16, 32, 64, 127, 128, 136, 255]}
    setup:
      - install: &sound {applet: first, toolkit: {menu: [{id: $id.1}]}}
      - delete: first
    steps:
      - install: {applet: first, toolkit: {timers: $count, menu: [{id: $id.1}]}}
        expect: {sw: 6A80}
      - absent: first
      - install: *sound
      - menu: [first]

  - id: CRRP5-eight
    title: Eight timers are taken, also just after nine were refused
    covers: [CRRP5]
    setup:
      # Shows that what other applets have declared leaves room for 8.
      - install: {applet: a, toolkit: {timers: 7}}
      - {install: {applet: b, toolkit: {timers: 1}}, hint: *held}
      - delete: a
      - delete: b
    steps:
      - install: {applet: first, toolkit: {timers: 9}}
        expect: {sw: 6A80}
      - install: {applet: first, toolkit: {timers: 8}}
      - status: first

  - id: CRRP5-own-figure
    title: An applet gets as many timers as it has declared, and no more
    covers: [CRRP5]
    for:
      - {name: 1, count: 1}
      - {name: 2, count: 2}
      - {name: 3, count: 3}
      - {name: 4, count: 4}
      - {name: 5, count: 5}
      - {name: all-but-one, count: $timers.free - 1}
      - {name: all, count: $timers.free}
    setup:
      - {assume: $timers.free >= $count, hint: *held}
      - {assume: $count >= 1, hint: *held}
    steps:
      - install: {applet: first, toolkit: {timers: $count}}
      - reset
      - ask: {applet: first, call: allocate-timer, times: $count}
      - *no_more

  - id: CRRP5-none
    title: An applet that has declared no timer gets none
    covers: [CRRP5]
    setup:
      - install: {applet: first, toolkit: {timers: 0}}
    steps: [*no_more]

  - id: CRRP5-per-instance
    title: Each instance has its own figure
    covers: [CRRP5]
    setup:
      - {assume: $timers.free >= 4, hint: *held}
      - install: {applet: first, toolkit: {timers: 1}}
      - install: {applet: second, toolkit: {timers: 2}}
    steps:
      - ask: {applet: second, call: allocate-timer, times: 3}
        expect: {results: [ok, ok, ToolkitException.NO_TIMER_AVAILABLE]}
      - ask: {applet: first, call: allocate-timer, times: 2}
        expect: {results: [ok, ToolkitException.NO_TIMER_AVAILABLE]}

  - id: CRRP5-pool
    title: Applets that declare more than eight timers together never hold more than eight
    covers: [CRRP5]
    setup:
      - {assume: $timers.free >= 2, hint: *held}
      - install: {applet: greedy, toolkit: {timers: $timers.free - 1}}
      - ask: {applet: greedy, call: allocate-timer, times: $timers.free - 1}
    steps:
      - install: {applet: first, toolkit: {timers: 2}}
        expect: {sw: {rel5: [success, error], other: success}}
      - {absent: first, when: {refused: first}}
      - when: {accepted: first}
        steps:
          - ask: {applet: first, call: allocate-timer}
          - *no_more

  - id: CRRP5-given-back
    title: The timers of a deleted applet are free again
    covers: [CRRP5]
    setup:
      - {assume: $timers.free >= 1, hint: *held}
      - &take_all
        - install: {applet: first, toolkit: {timers: $timers.free}}
        - ask: {applet: first, call: allocate-timer, times: $timers.free}
      - delete: first
    steps: *take_all

  - id: CRRP5-not-selectable
    title: Nine timers get 6A80 with P1 04 too
    covers: [CRRP5]
    steps:
      - install: {applet: first, selectable: false, toolkit: {timers: 9}}
        expect: {sw: 6A80}
      - absent: first
      - install: {applet: first, selectable: false}

  - id: CRRP5-released
    title: A timer that is released no longer counts
    covers: [CRRP5]
    setup:
      - {assume: $timers.free >= 1, hint: *held}
      - install: {applet: first, toolkit: {timers: 1}}
      - ask: {applet: first, call: allocate-timer}
      # The card chooses the timer, and throws for those that the applet does not hold.
      - ask: {applet: first, call: release-timer, id: $timer}
        expect: {result: [ok, exception]}
        each: {timer: [1, 2, 3, 4, 5, 6, 7, 8]}
    steps:
      - ask: {applet: first, call: allocate-timer}
      - *no_more
