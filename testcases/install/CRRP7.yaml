format: 1
shared:
  - &no_more {ask: {applet: first, call: open-channel}, expect: {result: exception}}
  - &held Other applets hold too many channels for this case.

cases:
  - id: CRRP7-too-many
    title: More than seven channels get 6A80
    covers: [CRRP7]
    needs: channels
    for: {count: [8, 9, 16, 32, 64, 127, 128, 135, 255]}
    setup:
      - install: &sound {applet: first, toolkit: {channels: 0, menu: [{id: $id.1}]}}
      - delete: first
    steps:
      - install: {applet: first, toolkit: {channels: $count, menu: [{id: $id.1}]}}
        expect: {sw: 6A80}
      - absent: first
      - install: *sound
      - menu: [first]

  - id: CRRP7-seven
    title: Seven channels are taken, also just after eight were refused
    covers: [CRRP7]
    needs: channels
    setup:
      # Shows that what other applets have declared leaves room for 7.
      - install: {applet: a, toolkit: {channels: 6}}
      - {install: {applet: b, toolkit: {channels: 1}}, hint: *held}
      - delete: a
      - delete: b
    steps:
      - install: {applet: first, toolkit: {channels: 8}}
        expect: {sw: 6A80}
      - install: {applet: first, toolkit: {channels: 7}}
      - status: first

  - id: CRRP7-own-figure
    title: An applet opens as many channels as it has declared, and the next attempt throws
    covers: [CRRP7]
    needs: channels
    for: {count: [1, 2, 3, 4, 5, 6, 7]}
    setup:
      - {assume: $channels.declarable >= $count, hint: *held}
      - {assume: $channels.free >= $count, hint: *held}
    steps:
      - install: {applet: first, toolkit: {channels: $count}}
      - reset
      - ask: {applet: first, call: open-channel, times: $count}
        expect: {result: 00}
      - *no_more

  - id: CRRP7-none
    title: An applet that has declared no channel opens none
    covers: [CRRP7]
    needs: channels
    setup:
      - install: {applet: first, toolkit: {channels: 0}}
    steps: [*no_more]

  - id: CRRP7-closed
    title: A channel that is closed no longer counts
    covers: [CRRP7]
    needs: channels
    setup:
      - {assume: $channels.free >= 7, hint: *held}
      - install: {applet: first, toolkit: {channels: 1}}
      - {ask: {applet: first, call: open-channel}, expect: {result: 00}}
      - {ask: {applet: first, call: close-channel, id: 01}, expect: {result: 00}}
    steps:
      - {ask: {applet: first, call: open-channel}, expect: {result: 00}}
      - *no_more

  - id: CRRP7-per-instance
    title: Each instance has its own figure
    covers: [CRRP7]
    needs: channels
    setup:
      - {assume: $channels.free >= 4, hint: *held}
      - install: {applet: first, toolkit: {channels: 1}}
      - install: {applet: second, toolkit: {channels: 2}}
    steps:
      - ask: {applet: second, call: open-channel, times: 3}
        expect: {results: [00, 00, exception]}
      - ask: {applet: first, call: open-channel, times: 2}
        expect: {results: [00, exception]}

  - id: CRRP7-total
    title: Applets that declare more than seven channels together get no eighth
    covers: [CRRP7]
    needs: channels
    setup:
      - {assume: $channels.free >= 7, hint: *held}
      - install: {applet: greedy, toolkit: {channels: 6}}
      - {ask: {applet: greedy, call: open-channel, times: 6}, expect: {result: 00}}
    steps:
      - install: {applet: first, toolkit: {channels: 2}}
        expect: {sw: {rel5: [success, error], other: success}}
      - {absent: first, when: {refused: first}}
      # The terminal keeps the total and answers 3A, so the card may ask.
      - ask: {applet: first, call: open-channel, times: 2}
        expect: [{results: [00, 3A]}, {results: [00, exception]}]
        when: {accepted: first}

  - id: CRRP7-not-selectable
    title: Eight channels get 6A80 with P1 04 too
    covers: [CRRP7]
    needs: channels
    steps:
      - install: {applet: first, selectable: false, toolkit: {channels: 8}}
        expect: {sw: 6A80}
      - absent: first
      - install: {applet: first, selectable: false}
